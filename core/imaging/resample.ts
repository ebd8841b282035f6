// Lanczos resampling of small rasters. libvips takes 4 ms to bring a thumbnail to the network's size, which is
// nearly half of what the network itself takes.
import { Kernel } from '../base/kernel.ts';
import type { Raster, Region } from '../base/picture.ts';

interface Functions {
  resample(...addressesAndSizes: number[]): void;
}

/** For each output position, the first input position and then the weights of `taps` of them. */
export interface Filter {
  taps: number;
  firsts: Int32Array;
  weights: Float32Array;
}

type Packed = { taps: number; values: Float32Array };

const LOBES = 3;
const WHOLE: Region = { x: 0, y: 0, width: 1, height: 1 };
/** The kernel reads whole vectors, and one pixel more where that makes the taps even. */
const SLACK = 128;
/** WebAssembly never gives memory back, so an instance that has grown beyond this is dropped. */
const KEPT_BYTES = 2 ** 25;
const BAND_BYTES = 2 ** 21;
const KEPT_FILTERS = 128;
const filters = new Map<string, Packed>();
let kernel: Kernel<Functions> | undefined;

function lanczos(distance: number): number {
  const angle = Math.PI * distance;
  if (Math.abs(distance) >= LOBES) return 0;
  return angle === 0 ? 1 : (LOBES * Math.sin(angle) * Math.sin(angle / LOBES)) / (angle * angle);
}

/** From the span of `size` positions that begins at the fraction `start`, to `count` positions. Edges are repeated. */
export function lanczosFilter(size: number, start: number, length: number, count: number): Filter {
  const step = (size * length) / count;
  const stretch = Math.max(1, step);
  const reach = Math.ceil(2 * LOBES * stretch);
  const taps = Math.min(size, reach);
  const [firsts, weights] = [new Int32Array(count), new Float32Array(count * taps)];
  const low = Math.max(0, Math.min(size - 1, Math.floor(size * start)));
  const high = Math.min(size, Math.ceil(size * (start + length))) - 1;
  for (let output = 0; output < count; output++) {
    const centre = size * start + (output + 0.5) * step - 0.5;
    const from = Math.floor(centre - LOBES * stretch) + 1;
    const first = Math.max(0, Math.min(size - taps, from));
    let sum = 0;
    for (let input = from; input < from + reach; input++) {
      const weight = lanczos((input - centre) / stretch);
      weights[output * taps + Math.max(low, Math.min(high, input)) - first] += weight;
      sum += weight;
    }
    for (let tap = 0; tap < taps; tap++) weights[output * taps + tap] /= sum;
    firsts[output] = first;
  }
  return { taps, firsts, weights };
}

/** In the kernel's layout. With `even`, a weight of zero is added where the number of taps is odd. */
function pack(filter: Filter, even: boolean): Packed {
  const taps = filter.taps + (even ? filter.taps % 2 : 0);
  const values = new Float32Array(filter.firsts.length * (1 + taps));
  const firsts = new Int32Array(values.buffer);
  for (let output = 0; output < filter.firsts.length; output++) {
    const at = output * (1 + taps);
    firsts[at] = filter.firsts[output];
    for (let tap = 0; tap < filter.taps; tap++) values[at + 1 + tap] = filter.weights[output * filter.taps + tap];
  }
  return { taps, values };
}

/** A library has few sizes of photo, and the sines cost a third as much as the resampling. */
function packedFilter(even: boolean, ...span: Parameters<typeof lanczosFilter>): Packed {
  const key = `${even} ${span}`;
  if (filters.size >= KEPT_FILTERS) filters.clear();
  const packed = filters.get(key) ?? pack(lanczosFilter(...span), even);
  filters.set(key, packed);
  return packed;
}

/** The raster, or a region of it, stretched to the given size. */
export function resample(raster: Raster, width: number, height: number, region: Region = WHOLE): Raster {
  if (region === WHOLE && width === raster.width && height === raster.height) return raster;
  const across = packedFilter(true, raster.width, region.x, region.width, width);
  const down = packedFilter(false, raster.height, region.y, region.height, height);

  const simd = kernel ?? new Kernel<Functions>('resample');
  const mark = simd.top;
  const [ofAcross, ofDown] = [simd.store(across.values), simd.store(down.values)];
  const stride = raster.width * 3;
  const rowBytes = stride * Float32Array.BYTES_PER_ELEMENT + SLACK;
  const row = simd.reserve(rowBytes);
  // What an earlier call left there could be a NaN, which a weight of zero does not silence.
  new Uint8Array(simd.buffer, row, rowBytes).fill(0);
  const firsts = new Int32Array(down.values.buffer);
  const firstOf = (y: number): number => firsts[y * (1 + down.taps)];
  const data = new Uint8Array(width * height * 3);

  // A large picture passes through in bands, since fresh memory for all of it costs as much as the resampling.
  const band = Math.ceil((BAND_BYTES * height) / raster.data.length);
  for (let y = 0, free = simd.top; y < height; y += band, simd.top = free) {
    const rows = Math.min(band, height - y);
    const source = simd.store(raster.data.subarray(firstOf(y) * stride, (firstOf(y + rows - 1) + down.taps) * stride));
    const target = simd.reserve(width * rows * 3 + SLACK);
    const stored = [ofAcross, across.taps, ofDown + 4 * y * (1 + down.taps), down.taps];
    simd.call.resample(source - firstOf(y) * stride, raster.width, ...stored, row, target, width, rows);
    data.set(new Uint8Array(simd.buffer, target, width * rows * 3), y * width * 3);
  }
  simd.top = mark;
  kernel = simd.buffer.byteLength > KEPT_BYTES ? undefined : simd;
  return { width, height, data };
}
