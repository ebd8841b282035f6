// A plain JPEG at half its size, line by line, straight from its coefficients. Two copies are compared at that size, and
// this way takes a fraction of a full decode's time and none of its memory. Whatever is unusual is left to libjpeg.
import { Kernel } from '../../base/kernel.ts';
import type { Raster } from '../../base/picture.ts';
import { MARGIN, MAX_SCAN_BYTES } from '../block-means/block-means.ts';
import { planScan, type ScanPlan } from '../block-means/scan-plan.ts';
import { type JpegHeader, quantisationTable } from '../containers/jpeg-segments.ts';
import { basisFor, COLOUR_FACTORS, FINE_BASIS, ORDER, stepsOf } from './bases.ts';
import { buildCodeTable, CODE_ENTRIES } from './code-tables.ts';

type Functions = Record<
  'beginScan' | 'isAtEnd' | 'readRow' | 'transformBlocks' | 'halveBlocks' | 'finishLine' | 'renderBlock',
  (...addressesAndSizes: number[]) => number
>;

/** A component's place in the kernel: a row of MCUs as coefficients, and as lines of samples. */
interface Plane {
  steps: number;
  blocks: number;
  /** In one row of its blocks. */
  count: number;
  rows: number;
  lines: number;
  /** The basis and the samples for a block's width, and the same for its height. */
  shape: number[];
}

const BLOCK_BYTES = 128;
const PIXEL_BYTES = 3 * 64;
/** A larger step would not fit the kernel's 16 bits. */
const MAX_STEP = 255;
const BASES = { across: { 4: basisFor(4, 2), 8: basisFor(8, 2) }, down: { 4: basisFor(4, 1), 8: basisFor(8, 1) } };

/** A reader has a kernel to itself, and leaves it to the next. */
const idle: Kernel<Functions>[] = [];

export class HalfSizeJpeg implements Disposable {
  /** False once the data has proved unsound, or to have bytes to spare. What was read then means nothing. */
  isSound = true;
  /** The wanted blocks at full size, one below the other. Each is there once its lines have been read. */
  readonly blocks: Raster;
  private readonly simd = idle.pop() ?? new Kernel<Functions>('half-size');
  private readonly mark = this.simd.top;
  private readonly header: JpegHeader;
  private readonly plan: ScanPlan;
  private readonly wanted: readonly number[];
  private readonly planes: Plane[];
  private readonly at: Record<'records' | 'order' | 'factors' | 'basis' | 'scratch' | 'line', number>;
  private readonly length: number;
  private readonly stride: number;
  private rowsRead = 0;
  private blocksRead = 0;

  /**
   * `jpeg` stops at its end marker. A line has `length` samples of each channel, a multiple of four that covers the
   * picture. `wanted` are whole blocks, in rising order, each by the number of its first pixel.
   */
  static open(jpeg: Buffer, header: JpegHeader, length: number, wanted: readonly number[]): HalfSizeJpeg | null {
    const plan = planScan(header);
    if (!plan || jpeg.length > MAX_SCAN_BYTES || plan.components[0].across > 2 || plan.components[0].down > 2)
      return null;
    const tables = plan.components.map((_, index) => quantisationTable(header, index) ?? []);
    if (tables.flat().some((step) => step > MAX_STEP)) return null;
    return new HalfSizeJpeg(jpeg.subarray(header.scanStart), header, plan, tables, length, wanted);
  }

  private constructor(
    scan: Buffer,
    header: JpegHeader,
    plan: ScanPlan,
    tables: number[][],
    length: number,
    wanted: readonly number[],
  ) {
    const { simd } = this;
    const [luma] = plan.components;
    [this.header, this.plan, this.length, this.wanted] = [header, plan, length, wanted];
    this.blocks = { width: 8, height: 8 * wanted.length, data: new Uint8Array(PIXEL_BYTES * wanted.length) };
    this.stride = 2 * (Math.max(length, 4 * luma.across * plan.columns) + 8);
    this.planes = [0, 1, 2].map((index) => {
      const { across, down } = plan.components[index] ?? { across: 1, down: 0 };
      const [wide, high] = index === 0 ? [4, 4] : [4 * luma.across, 4 * luma.down];
      const [count, bytes] = [across * plan.columns, 4 * luma.down * this.stride];
      return {
        steps: simd.store(stepsOf(tables[index] ?? tables[0])),
        blocks: simd.reserve((count * down + 1) * BLOCK_BYTES),
        count,
        rows: down,
        // A grey picture's colour stays zero.
        lines: simd.store(new Uint8Array(bytes)),
        shape: [simd.store(BASES.across[wide as 4 | 8]), wide, simd.store(BASES.down[high as 4 | 8]), high],
      };
    });
    this.at = {
      records: simd.store(Uint32Array.from(this.records())),
      order: simd.store(ORDER),
      factors: simd.store(COLOUR_FACTORS),
      basis: simd.store(FINE_BASIS),
      scratch: simd.reserve(4 * BLOCK_BYTES),
      line: simd.reserve(Math.max(12 * length, PIXEL_BYTES + 1)),
    };
    const start = simd.store(scan);
    const scratchTop = simd.reserve(scan.length + MARGIN) + scan.length + MARGIN;
    simd.call.beginScan(start, start + scan.length, scratchTop, plan.restartInterval);
  }

  /**
   * Y, Cb and Cr one after the other, each a mean of 2 × 2 pixels. The picture's edges repeat. Ask for lines in order;
   * each overwrites the one before.
   */
  line(index: number): Float32Array {
    const { simd, at, length, header } = this;
    const linesInRow = 4 * this.plan.components[0].down;
    const own = Math.min(index, Math.ceil(header.height / 2) - 1);
    while (this.isSound && this.rowsRead <= Math.floor(own / linesInRow)) this.readRow();
    const offset = (own % linesInRow) * this.stride;
    const [lumas, blues, reds] = this.planes;
    simd.call.finishLine(lumas.lines + offset, blues.lines + offset, reds.lines + offset, length, at.factors, at.line);
    const line = new Float32Array(simd.buffer, at.line, 3 * length);
    for (let start = 0, width = Math.ceil(header.width / 2); start < line.length; start += length)
      line.fill(line[start + width - 1], start + width, start + length);
    return line;
  }

  [Symbol.dispose](): void {
    this.simd.top = this.mark;
    idle.push(this.simd);
  }

  /** One for each block of an MCU, as the kernel lays them out. */
  private records(): number[] {
    const { simd } = this;
    const tables = new Map(
      [...new Set(this.plan.components.flatMap(({ dc, ac }) => [dc, ac]))].map((table) => {
        const address = simd.reserve(4 * CODE_ENTRIES);
        if (!buildCodeTable(table, new Uint32Array(simd.buffer, address, CODE_ENTRIES))) this.isSound = false;
        return [table, address];
      }),
    );
    return this.plan.components.flatMap(({ across, down, dc, ac }, index) => {
      const [{ blocks, count }, predictor] = [this.planes[index], simd.reserve(4)];
      return Array.from({ length: across * down }, (_, block) => {
        const place = blocks + (Math.floor(block / across) * count + (block % across)) * BLOCK_BYTES;
        return [tables.get(dc) ?? 0, tables.get(ac) ?? 0, predictor, place, across * BLOCK_BYTES];
      }).flat();
    });
  }

  private readRow(): void {
    const { simd, at, plan, stride } = this;
    const memory = new Uint8Array(simd.buffer);
    for (const { blocks, count, rows } of this.planes) memory.fill(0, blocks, blocks + count * rows * BLOCK_BYTES);
    const inMcu = plan.components.reduce((sum, { across, down }) => sum + across * down, 0);
    this.isSound = Boolean(simd.call.readRow(at.records, inMcu, plan.columns, at.order));
    for (const { steps, blocks, count, rows, lines, shape } of this.planes) {
      const [across, wide, down, high] = shape;
      for (let row = 0; row < rows; row++) {
        const [from, to] = [blocks + row * count * BLOCK_BYTES, lines + 4 * row * stride];
        if (wide + high === 8) simd.call.halveBlocks(from, count, steps, across, down, at.scratch, to, stride);
        else simd.call.transformBlocks(from, count, steps, across, wide, down, high, at.scratch, to, stride);
      }
    }
    this.renderWanted(memory);
    if (++this.rowsRead === plan.rows && !simd.call.isAtEnd()) this.isSound = false;
  }

  private renderWanted(memory: Uint8Array): void {
    const { simd, at, wanted, stride } = this;
    const [{ steps, blocks, count, rows }, blues, reds] = this.planes;
    const { width } = this.header;
    for (; this.blocksRead < wanted.length; this.blocksRead++) {
      const pixel = wanted[this.blocksRead];
      const [column, row] = [(pixel % width) / 8, Math.floor(pixel / width) / 8 - this.rowsRead * rows];
      if (row >= rows) return;
      const [block, offset] = [blocks + (row * count + column) * BLOCK_BYTES, 4 * row * stride + 8 * column];
      simd.call.renderBlock(
        block,
        steps,
        at.basis,
        blues.lines + offset,
        reds.lines + offset,
        stride,
        at.scratch,
        at.line,
      );
      this.blocks.data.set(memory.subarray(at.line, at.line + PIXEL_BYTES), this.blocksRead * PIXEL_BYTES);
    }
  }
}
