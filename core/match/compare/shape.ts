import type { Size } from '../pixels/planes.ts';

/** A share of the proportions, for the rounding of a small copy's sides. */
const SHAPE_SLACK = 0.02;

export function haveOneShape(a: Size, b: Size): boolean {
  return Math.abs((a.width * b.height) / (a.height * b.width) - 1) <= SHAPE_SLACK;
}
