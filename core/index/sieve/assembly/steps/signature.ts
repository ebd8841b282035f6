// From a vector to its signature.
import { inUse, MIDDLE_LEVEL, PLANE_STRIDE, ROW_LEVELS, ROW_SCALE, rowOf, setBit } from './page';

/**
 * Centres a vector and turns it, in place, by fixed random signs and a Walsh-Hadamard transform. Every dimension then
 * has about the same variance, so that each sign tells as much as another.
 */
export function turn(vector: usize, centre: usize, length: usize): void {
  const end = length << 2;
  const scale: f32 = 1 / sqrt(length as f32);
  let random: u32 = 1;
  for (let at: usize = 0; at < end; at += 4) {
    random = random * 1664525 + 1013904223;
    const value = load<f32>(vector + at) - load<f32>(centre + at);
    store<f32>(vector + at, value * copysign(scale, reinterpret<f32>(random)));
  }
  for (let span: usize = 4; span < end; span <<= 1) {
    for (let at: usize = 0; at < end; at = (at + span + 4) & ~span) {
      const one = load<f32>(vector + at);
      const other = load<f32>(vector + at + span);
      store<f32>(vector + at, one + other);
      store<f32>(vector + at + span, one - other);
    }
  }
}

/** Writes the signature of a turned vector. Of each 64 dimensions, a byte holds those that are 16 apart. */
export function writeSignature(page: usize, length: usize, slot: usize, vector: usize): void {
  let squares: f32 = 0;
  for (let at = vector; at < vector + (length << 2); at += 4) squares += load<f32>(at) * load<f32>(at);
  // Four even levels fit a normal distribution best when they are one standard deviation apart.
  const deviation = sqrt(squares / (length as f32));
  const row = rowOf(page, length, slot);
  memory.fill(row + ROW_LEVELS, 0, length >> 2);
  let product: f32 = 0;
  for (let dimension: usize = 0; dimension < length; dimension++) {
    const value = load<f32>(vector + (dimension << 2));
    const level = u32(value > -deviation) + u32(value > 0) + u32(value > deviation);
    const at = row + ROW_LEVELS + ((dimension >> 6) << 4) + (dimension & 15);
    store<u8>(at, load<u8>(at) | (level << (((dimension >> 3) & 6) as u32)));
    setBit(page + dimension * PLANE_STRIDE, slot, value > 0);
    product += value * ((level as f32) - MIDDLE_LEVEL);
  }
  store<f32>(row, squares);
  // With this scale, a vector's estimated distance to itself is zero.
  store<f32>(row, product > 0 ? squares / product : 0, ROW_SCALE);
  setBit(inUse(page, length), slot, true);
}
