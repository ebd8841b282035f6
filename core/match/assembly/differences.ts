// The difference between two pictures of one size, tile by tile, for deciding whether one is a copy of the other.
// A line is Y, Cb and Cr at half size, one after the other, each as `length` floats.
import { addProduct, largest } from './simd/lanes';

/** Red, green and blue, each as two sums over 2 × 2 pixels. `order` sorts four pixels by channel. */
function sums(upper: usize, lower: usize, order: v128): v128 {
  const above = i16x8.extadd_pairwise_i8x16_u(i8x16.relaxed_swizzle(v128.load(upper), order));
  return i16x8.add(above, i16x8.extadd_pairwise_i8x16_u(i8x16.relaxed_swizzle(v128.load(lower), order)));
}

/** Two rows of RGB to a line. `factors` has the weights of red, green and blue in luma, those of the two colours, and ¼. */
export function halve(upper: usize, lower: usize, length: i32, factors: usize, order: usize, out: usize): void {
  const plane = <usize>length * 4;
  const byChannel = v128.load(order);
  const quarter = v128.load32_splat(factors, 20);
  for (const end = out + plane; out < end; out += 16, upper += 24, lower += 24) {
    const left = sums(upper, lower, byChannel);
    const right = sums(upper + 12, lower + 12, byChannel);
    const redsAndGreens = v128.shuffle<i32>(left, right, 0, 4, 1, 5);
    const blues = v128.shuffle<i32>(left, right, 2, 6, 3, 7);
    const red = f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(redsAndGreens)), quarter);
    const green = f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(redsAndGreens)), quarter);
    const blue = f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(blues)), quarter);
    const partial = addProduct(f32x4.mul(red, v128.load32_splat(factors)), green, v128.load32_splat(factors, 4));
    const luma = addProduct(partial, blue, v128.load32_splat(factors, 8));
    v128.store(out, luma);
    v128.store(out + plane, f32x4.mul(f32x4.sub(blue, luma), v128.load32_splat(factors, 12)));
    v128.store(out + 2 * plane, f32x4.mul(f32x4.sub(red, luma), v128.load32_splat(factors, 16)));
  }
}

/** For each column of five lines: its brightest and darkest sample, and the sum of the first four, `stride` apart. */
function spanColumns(lines: usize, stride: usize, out: usize): void {
  for (const end = lines + stride; lines < end; lines += 16, out += 16) {
    const first = v128.load(lines);
    const second = v128.load(lines + stride);
    const third = v128.load(lines + 2 * stride);
    const fourth = v128.load(lines + 3 * stride);
    const fifth = v128.load(lines + 4 * stride);
    v128.store(out, f32x4.pmax(f32x4.pmax(f32x4.pmax(first, second), f32x4.pmax(third, fourth)), fifth));
    v128.store(out + stride, f32x4.pmin(f32x4.pmin(f32x4.pmin(first, second), f32x4.pmin(third, fourth)), fifth));
    v128.store(out + 2 * stride, f32x4.add(f32x4.add(first, second), f32x4.add(third, fourth)));
  }
}

function pairsApart(a: usize, b: usize): v128 {
  return f32x4.sub(f32x4.add(v128.load(a), v128.load(a, 4)), f32x4.add(v128.load(b), v128.load(b, 4)));
}

/** The largest mean difference over a 4 × 4 window that begins in the tile, at an even pixel. */
function peak(a: usize, b: usize, stride: usize): f32 {
  const second = pairsApart(a + stride, b + stride);
  const third = pairsApart(a + 2 * stride, b + 2 * stride);
  const fourth = pairsApart(a + 3 * stride, b + 3 * stride);
  const fifth = pairsApart(a + 4 * stride, b + 4 * stride);
  const upper = f32x4.pmax(f32x4.abs(f32x4.add(pairsApart(a, b), second)), f32x4.abs(f32x4.add(second, third)));
  const lower = f32x4.pmax(f32x4.abs(f32x4.add(third, fourth)), f32x4.abs(f32x4.add(fourth, fifth)));
  return largest(f32x4.pmax(upper, lower)) * 0.25;
}

/** Of the lower halves of two vectors, and of the upper halves. Reducing two at once takes fewer steps than each alone. */
function fronts(one: v128, other: v128): v128 {
  return v128.shuffle<i64>(one, other, 0, 2);
}

function backs(one: v128, other: v128): v128 {
  return v128.shuffle<i64>(one, other, 1, 3);
}

function swapped(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 1, 0, 3, 2);
}

/** From the darkest to the brightest sample that those windows cover, in whichever picture that is less. */
function contrast(ofA: usize, ofB: usize, stride: usize): f32 {
  const highA = f32x4.pmax(v128.load(ofA), v128.load(ofA, 4));
  const highB = f32x4.pmax(v128.load(ofB), v128.load(ofB, 4));
  const lowA = f32x4.pmin(v128.load(ofA + stride), v128.load(ofA + stride, 4));
  const lowB = f32x4.pmin(v128.load(ofB + stride), v128.load(ofB + stride, 4));
  const highs = f32x4.pmax(fronts(highA, highB), backs(highA, highB));
  const lows = f32x4.pmin(fronts(lowA, lowB), backs(lowA, lowB));
  const ranges = f32x4.sub(f32x4.pmax(highs, swapped(highs)), f32x4.pmin(lows, swapped(lows)));
  return f32x4.extract_lane(f32x4.pmin(ranges, backs(ranges, ranges)), 0);
}

/**
 * One row of 8 × 8 tiles, from five lines of each picture, whose `length` is (columns + 1) × 4. For each tile and each
 * of Y, Cb and Cr, the four numbers that pixels/differences.ts names. `scratch` holds six lines.
 */
export function differRow(a: usize, b: usize, columns: i32, scratch: usize, out: usize): void {
  const plane = <usize>(columns + 1) * 16;
  const stride = plane * 3;
  spanColumns(a, stride, scratch);
  spanColumns(b, stride, scratch + 3 * stride);
  for (let column: usize = 0; column < plane - 16; column += 16) {
    for (let at = column; at < stride; at += plane, out += 16) {
      const sumA = v128.load(scratch + at + 2 * stride);
      const sumB = v128.load(scratch + at + 5 * stride);
      const halves = f32x4.add(fronts(sumA, sumB), backs(sumA, sumB));
      const totals = f32x4.add(halves, swapped(halves));
      store<f32>(out, peak(a + at, b + at, stride));
      store<f32>(out, contrast(scratch + at, scratch + at + 3 * stride, stride), 4);
      store<f32>(out, f32x4.extract_lane(totals, 0) * 0.0625, 8);
      store<f32>(out, f32x4.extract_lane(totals, 2) * 0.0625, 12);
    }
  }
}
