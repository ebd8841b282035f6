// DINOv2 learned one position embedding for each of 37 × 37 patches. A smaller picture takes them resampled.

/** Keys's cubic with this parameter, and no smoothing, is what the reference implementation resamples with. */
const CUBIC = -0.75;

function cubic(distance: number): number {
  const x = Math.abs(distance);
  return x <= 1 ? ((CUBIC + 2) * x - (CUBIC + 3)) * x * x + 1 : CUBIC * (((x - 5) * x + 8) * x - 4);
}

/** The four places among `from` that make up place `at` among `to`, with their weights. Edges are repeated. */
function taps(at: number, from: number, to: number): [number, number][] {
  const centre = ((at + 0.5) * from) / to - 0.5;
  return [-1, 0, 1, 2].map((offset) => {
    const place = Math.floor(centre) + offset;
    return [Math.max(0, Math.min(from - 1, place)), cubic(place - centre)];
  });
}

/** A square grid of vectors of `width` numbers, row by row, resampled to `side` × `side`. */
export function resamplePositions(grid: Float32Array, width: number, side: number): Float32Array {
  const from = Math.sqrt(grid.length / width);
  const resampled = new Float32Array(side * side * width);
  for (let place = 0; place < side * side; place++) {
    for (const [y, down] of taps(Math.floor(place / side), from, side)) {
      for (const [x, across] of taps(place % side, from, side)) {
        const source = (y * from + x) * width;
        for (let at = 0; at < width; at++) resampled[place * width + at] += down * across * grid[source + at];
      }
    }
  }
  return resampled;
}
