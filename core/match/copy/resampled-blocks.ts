// Blocks of one picture as each of a few resampling filters would make them from another.
import type { Raster, Region } from '../../base/picture.ts';
import { workspace } from '../pixels/workspace.ts';
import { type Blocks, lumaAt } from './blocks.ts';

const REACH = 3;
const SAMPLES_PER_PIXEL = 256;

type Filter = { table: Float32Array; reach: number; widens: boolean };

/** A filter that `widens` is stretched to the smaller picture's pixels, as careful programs do. */
function filter(reach: number, shape: (distance: number) => number, widens = true): Filter {
  const table = Float32Array.from({ length: reach * SAMPLES_PER_PIXEL + 1 }, (_, at) => shape(at / SAMPLES_PER_PIXEL));
  return { table, reach, widens };
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
const catmullRom = (x: number): number => (x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2);
const spline = (x: number): number => (x < 1 ? (0.5 * x - 1) * x * x + 2 / 3 : (2 - x) ** 3 / 6);
const LANCZOS = filter(REACH, (x) => sinc(x) * sinc(x / REACH));
const OTHERS = [
  filter(2, catmullRom),
  filter(2, spline),
  filter(1, (x) => 1 - x),
  filter(0.5, () => 1),
  filter(1, (x) => 1 - x, false),
];
/** Pixels. The slope of the picture is taken over this distance. */
const NUDGE = 0.1;

/** Lanczos, each other filter, and Lanczos a little to the right and a little down. */
export const WAYS: readonly { filter: Filter; right: number; down: number }[] = [
  ...[LANCZOS, ...OTHERS].map((each) => ({ filter: each, right: 0, down: 0 })),
  { filter: LANCZOS, right: NUDGE, down: 0 },
  { filter: LANCZOS, right: 0, down: NUDGE },
];

const withKernel = workspace<Record<'fillTaps' | 'filterPatch', (...numbers: number[]) => void>>('blocks');
const multipleOf = (unit: number, least: number): number => unit * Math.ceil(least / unit);

/** Edges repeat. */
function readPatch(
  { data, width, height }: Raster,
  left: number,
  top: number,
  side: number,
  patch: Float32Array,
): void {
  const stride = multipleOf(8, side + 4);
  for (let row = 0; row < side; row++) {
    const start = Math.max(0, Math.min(height - 1, top + row)) * width;
    for (let column = 0; column < side; column++)
      patch[row * stride + column] = lumaAt(data, start + Math.max(0, Math.min(width - 1, left + column)));
  }
}

/** For each of `WAYS`, 64 levels for each block of `target`, which shows `region` of `source`. */
export function resampleBlocks(source: Raster, region: Region, target: Raster, blocks: Blocks): Float32Array[] {
  const stepX = (region.width * source.width) / target.width;
  const stepY = (region.height * source.height) / target.height;
  const margin = Math.ceil(REACH * Math.max(1, stepX, stepY)) + 2;
  const side = Math.ceil(7 * Math.max(stepX, stepY)) + 2 * margin + 2;
  const [stride, length] = [multipleOf(8, side + 4), 64 * blocks.length];

  return withKernel((kernel) => {
    const axis = ({ table, reach, widens }: Filter, step: number) => {
      const stretch = widens ? Math.max(1, step) : 1;
      const taps = multipleOf(4, Math.ceil(2 * reach * stretch));
      const [stored, at] = [kernel.store(table), kernel.reserve(32 * (taps + 1))];
      const fill = (centre: number) =>
        kernel.call.fillTaps(stored, table.length, reach, stretch, centre, step, taps, at);
      return { taps, at, fill };
    };
    const ways = WAYS.map(({ filter, ...nudge }) => ({
      nudge,
      across: axis(filter, stepX),
      down: axis(filter, stepY),
      out: kernel.reserve(4 * length),
    }));
    const [address, row] = [kernel.store(new Float32Array(stride * (side + 4))), kernel.reserve(4 * stride)];
    const patch = new Float32Array(kernel.buffer, address, stride * side);

    for (let index = 0; index < blocks.length; index++) {
      const x = region.x * source.width + ((blocks[index] % target.width) + 0.5) * stepX - 0.5;
      const y = region.y * source.height + (Math.floor(blocks[index] / target.width) + 0.5) * stepY - 0.5;
      const [left, top] = [Math.floor(x) - margin, Math.floor(y) - margin];
      readPatch(source, left, top, side, patch);
      for (const { nudge, across, down, out } of ways) {
        across.fill(x - left + nudge.right);
        down.fill(y - top + nudge.down);
        kernel.call.filterPatch(address, stride, across.at, across.taps, down.at, down.taps, row, out + 256 * index);
      }
    }
    return ways.map(({ out }) => new Float32Array(kernel.buffer, out, length).slice());
  });
}
