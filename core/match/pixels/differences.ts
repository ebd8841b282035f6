import type { Kernel } from '../../base/kernel.ts';
import type { Raster } from '../../base/picture.ts';
import { LUMA, type Size } from './planes.ts';
import { OVERRUN_BYTES, workspace } from './workspace.ts';

/** Where each number stands among the four that a tile has for each of Y, Cb and Cr. */
export const DIFFERENCE = {
  /** The largest mean difference over 4 × 4 pixels. */
  peak: 0,
  /** The contrast of whichever picture has less there, so that an added mark does not excuse itself. */
  contrast: 1,
  meanA: 2,
  meanB: 3,
  channelLength: 4,
  tileLength: 12,
} as const;

/** A picture at half its size. A line is Y, Cb and Cr one after the other, and lines are asked for in order. */
export interface Lines {
  line(index: number): Float32Array;
}

type Functions = Record<'halve' | 'differRow', (...numbers: number[]) => void>;

const FACTORS = Float32Array.of(...LUMA, 0.564, 0.713, 0.25);
const BY_CHANNEL = Uint8Array.of(0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8, 11, 0, 0, 0, 0);
const withKernel = workspace<Functions>('differences');

/** The samples of each channel in a line: four for each tile, and for one more. */
export function lineLength({ width }: Size): number {
  return 4 * (Math.ceil(width / 8) + 1);
}

function linesOf(kernel: Kernel<Functions>, raster: Raster): Lines {
  const { width, height, data } = raster;
  const length = lineLength(raster);
  const rows = [0, 1].map(() => kernel.reserve(6 * length + OVERRUN_BYTES));
  const [factors, order, out] = [kernel.store(FACTORS), kernel.store(BY_CHANNEL), kernel.reserve(12 * length)];
  return {
    line(index) {
      const memory = new Uint8Array(kernel.buffer);
      for (const [row, to] of rows.entries()) {
        const from = Math.min(2 * index + row, height - 1) * width * 3;
        memory.set(new Uint8Array(data.buffer, data.byteOffset + from, width * 3), to);
        for (let at = to + width * 3; at < to + 6 * length; at++) memory[at] = memory[at - 3];
      }
      kernel.call.halve(rows[0], rows[1], length, factors, order, out);
      return new Float32Array(kernel.buffer, out, 3 * length);
    },
  };
}

/**
 * The numbers of `DIFFERENCE` for each 8 × 8 tile of two rasters of one size, row by row. Edges repeat. The next call
 * overwrites them, since fresh memory for a large picture's would cost as much as working them out.
 */
export function differences(a: Raster, b: Raster): Float32Array {
  return withKernel((kernel) => differencesOfLines(linesOf(kernel, a), linesOf(kernel, b), a));
}

/** As `differences`, for pictures that are read line by line. */
export function differencesOfLines(a: Lines, b: Lines, size: Size): Float32Array {
  const [columns, rows, line] = [Math.ceil(size.width / 8), Math.ceil(size.height / 8), 3 * lineLength(size)];
  const rowLength = columns * DIFFERENCE.tileLength;

  return withKernel((kernel) => {
    const [ofA, ofB, scratch] = [5, 5, 6].map((lines) => kernel.reserve(4 * lines * line + OVERRUN_BYTES));
    const out = kernel.reserve(rows * rowLength * 4);
    const memory = new Float32Array(kernel.buffer);
    const stage = (picture: Lines, row: number, strip: number) => {
      // A row's last line is the next one's first.
      if (row > 0) memory.copyWithin(strip, strip + 4 * line, strip + 5 * line);
      for (let at = row > 0 ? 1 : 0; at < 5; at++) memory.set(picture.line(4 * row + at), strip + at * line);
    };
    for (let row = 0; row < rows; row++) {
      stage(a, row, ofA / 4);
      stage(b, row, ofB / 4);
      kernel.call.differRow(ofA, ofB, columns, scratch, out + row * rowLength * 4);
    }
    return new Float32Array(kernel.buffer, out, rows * rowLength);
  });
}
