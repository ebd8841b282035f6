// A page holds the signatures of a run of ids. First come its planes, which have a bit for each id: one plane for the
// sign of each dimension, then one that tells which ids are in use. Then each id has a row: its squared norm, the
// scale of its levels, and a level for each dimension: two bits of the turned vector, or four of a lattice point.

export const PAGE_POINTS: usize = 16384;
export const PLANE_BYTES: usize = PAGE_POINTS >> 3;
/** A spare cache line keeps the planes that are read together out of each other's cache sets. */
export const PLANE_STRIDE: usize = PLANE_BYTES + 64;
export const ROW_SCALE: usize = 4;
export const ROW_LEVELS: usize = 8;
/** Levels run from 0 to 3, and stand for their distance from this. */
export const MIDDLE_LEVEL: f32 = 1.5;
/** A lattice point's levels run from 0 to 15, and are its coordinates plus this. */
export const POINT_OFFSET: f32 = 8;

export let holdsPoints = false;

export function chooseRows(points: bool): void {
  holdsPoints = points;
}

export function inUse(page: usize, length: usize): usize {
  return page + length * PLANE_STRIDE;
}

export function rowOf(page: usize, length: usize, slot: usize): usize {
  return page + (length + 1) * PLANE_STRIDE + slot * (ROW_LEVELS + (length >> (holdsPoints ? 1 : 2)));
}

export function setBit(plane: usize, slot: usize, bit: bool): void {
  const at = plane + (slot >> 3);
  const shift = (slot & 7) as u32;
  store<u8>(at, (u32(load<u8>(at)) & ~(u32(1) << shift)) | (u32(bit) << shift));
}
