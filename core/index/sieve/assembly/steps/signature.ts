// From a vector to its signature.
import { inUse, MIDDLE_LEVEL, PLANE_STRIDE, POINT_OFFSET, ROW_LEVELS, ROW_SCALE, setBit } from './page';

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

function squaredNorm(vector: usize, length: usize): f32 {
  let squares: f32 = 0;
  for (let at = vector; at < vector + (length << 2); at += 4) squares += load<f32>(at) * load<f32>(at);
  return squares;
}

export function writeSigns(page: usize, length: usize, slot: usize, turned: usize): void {
  for (let dimension: usize = 0; dimension < length; dimension++)
    setBit(page + dimension * PLANE_STRIDE, slot, load<f32>(turned + (dimension << 2)) > 0);
  setBit(inUse(page, length), slot, true);
}

/** Of each 32 coordinates, a byte holds those that are 16 apart. The rare one beyond four bits is clipped. */
export function writePoint(row: usize, length: usize, point: usize): void {
  memory.fill(row + ROW_LEVELS, 0, length >> 1);
  for (let dimension: usize = 0; dimension < length; dimension++) {
    const level = min<f32>(max<f32>(load<f32>(point + (dimension << 2)) + POINT_OFFSET, 0), 15) as u32;
    const at = row + ROW_LEVELS + ((dimension >> 5) << 4) + (dimension & 15);
    store<u8>(at, load<u8>(at) | (level << (((dimension >> 2) & 4) as u32)));
  }
  store<f32>(row, squaredNorm(point, length));
  store<f32>(row, 1, ROW_SCALE);
}

/** `vector` is turned. Of each 64 dimensions, a byte holds those that are 16 apart. */
export function writeLevels(row: usize, length: usize, vector: usize): void {
  const squares = squaredNorm(vector, length);
  // Four even levels fit a normal distribution best when they are one standard deviation apart.
  const deviation = sqrt(squares / (length as f32));
  memory.fill(row + ROW_LEVELS, 0, length >> 2);
  let product: f32 = 0;
  for (let dimension: usize = 0; dimension < length; dimension++) {
    const value = load<f32>(vector + (dimension << 2));
    const level = u32(value > -deviation) + u32(value > 0) + u32(value > deviation);
    const at = row + ROW_LEVELS + ((dimension >> 6) << 4) + (dimension & 15);
    store<u8>(at, load<u8>(at) | (level << (((dimension >> 3) & 6) as u32)));
    product += value * ((level as f32) - MIDDLE_LEVEL);
  }
  store<f32>(row, squares);
  // With this scale, a vector's estimated distance to itself is zero.
  store<f32>(row, product > 0 ? squares / product : 0, ROW_SCALE);
}
