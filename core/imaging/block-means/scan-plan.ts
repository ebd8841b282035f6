// What the header of a plain JPEG, as cameras write them, says about its one scan.
import { isOneScan, type JpegHeader, MARKER, payloads, quantisationTable } from '../containers/jpeg-segments.ts';
import type { HuffmanTable } from './skip-tables.ts';

export interface Component {
  /** Blocks in one MCU. */
  across: number;
  down: number;
  /** The quantiser of its means. */
  step: number;
  dc: HuffmanTable;
  ac: HuffmanTable;
}

export interface ScanPlan {
  /** Luma, and unless the picture is grey, Cb and Cr with one block each. */
  components: Component[];
  /** In MCUs. */
  columns: number;
  rows: number;
  restartInterval: number;
}

const SAMPLINGS = new Set([1, 2, 4]);
const MAX_LUMA_BLOCKS = 8;
const ADOBE_TRANSFORM_YCC = 1;

/** By the byte that names them: the class in its high half, the slot in its low half. */
export function huffmanTables({ segments }: Pick<JpegHeader, 'segments'>): Map<number, HuffmanTable> {
  const tables = new Map<number, HuffmanTable>();
  for (const { content } of segments.filter(({ marker }) => marker === MARKER.huffman)) {
    for (let at = 0; at + 17 <= content.length; ) {
      const counts = content.subarray(at + 1, at + 17);
      const end = at + 17 + counts.reduce((sum, count) => sum + count, 0);
      if (end > content.length) break;
      tables.set(content[at], { isAc: content[at] >= 16, counts, symbols: content.subarray(at + 17, end) });
      at = end;
    }
  }
  return tables;
}

/** Three components may be RGB too, by Adobe's segment or by their names. */
function isYcc(header: JpegHeader): boolean {
  const [adobe] = payloads(header, MARKER.adobe, 'Adobe');
  return adobe ? adobe[6] === ADOBE_TRANSFORM_YCC : header.frame.content[6] !== 'R'.charCodeAt(0);
}

/** Null for any other kind: progressive, arithmetic, 12-bit, CMYK, in several scans or oddly sampled. */
export function planScan(header: JpegHeader): ScanPlan | null {
  const { frame, segments, width, height, precision, components: count } = header;
  const scan = segments[segments.length - 1].content;
  if (frame.marker > MARKER.extended || precision !== 8 || !isOneScan(header)) return null;
  if (count !== 1 && !(count === 3 && isYcc(header))) return null;

  const tables = huffmanTables(header);
  const components: Component[] = [];
  for (let index = 0; index < count; index++) {
    const [name, sampling] = frame.content.subarray(6 + 3 * index);
    const [scanned, slots] = scan.subarray(1 + 2 * index);
    const [dc, ac] = [tables.get(slots >> 4), tables.get(16 + (slots & 15))];
    const step = quantisationTable(header, index)?.[0];
    // A lone component has one block in each MCU, whatever its sampling says.
    const [across, down] = count === 1 ? [1, 1] : [sampling >> 4, sampling & 15];
    const isPlain = SAMPLINGS.has(across) && SAMPLINGS.has(down) && across * down <= (index ? 1 : MAX_LUMA_BLOCKS);
    if (!dc || !ac || !step || name !== scanned || !isPlain) return null;
    components.push({ across, down, step, dc, ac });
  }
  const [columns, rows] = [Math.ceil(width / 8 / components[0].across), Math.ceil(height / 8 / components[0].down)];
  const restart = segments.findLast(({ marker }) => marker === MARKER.restartInterval)?.content;
  const restartInterval = (restart?.length === 2 && restart.readUInt16BE()) || columns * rows;
  return { components, columns, rows, restartInterval };
}
