import { type Matrix, matrix } from './matrix.ts';

/**
 * For a positive definite C, the lower triangular W with W C Wᵀ = I: the inverse of its Cholesky factor. At thousands
 * of dimensions this takes seconds, where the eigen-solver takes many minutes.
 */
export function inverseFactor({ rows: side, data }: Matrix): Matrix {
  const lower = Float64Array.from(data);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column <= row; column++) {
      const rest = lower[row * side + column] - partialDot(lower, row * side, lower, column * side, column);
      lower[row * side + column] = row === column ? Math.sqrt(rest) : rest / lower[column * side + column];
    }
  }
  const inverse = matrix(side, side);
  const solved = new Float64Array(side);
  for (let column = 0; column < side; column++) {
    for (let row = column; row < side; row++) {
      const rest = Number(row === column) - partialDot(lower, row * side + column, solved, column, row - column);
      solved[row] = rest / lower[row * side + row];
      inverse.data[row * side + column] = solved[row];
    }
  }
  return inverse;
}

function partialDot(a: Float64Array, fromA: number, b: Float64Array, fromB: number, count: number): number {
  // Two sums, so that an addition need not wait for the one before it.
  let [even, odd] = [0, 0];
  for (let at = 1; at < count; at += 2) {
    even += a[fromA + at - 1] * b[fromB + at - 1];
    odd += a[fromA + at] * b[fromB + at];
  }
  return even + odd + (count % 2 === 1 ? a[fromA + count - 1] * b[fromB + count - 1] : 0);
}
