// A phone's HEIC holds a thumbnail item, which decodes fifty times as fast as the main picture. It may be stale, so it
// only serves to find candidates, and only where nothing that is quick to check speaks against it.
import { type HeifItem, primaryColours, readHeif, withInputs } from '../containers/heif-items.ts';
import { resample } from '../resample.ts';
import { decodeItem } from './heic.ts';
import type { Opened, Pixels, Size } from './opened.ts';
import { openWithSharp } from './with-sharp.ts';

/** Apple's have 320 pixels, and Samsung's 512. */
const LEAST_SIDE = 300;
/** Of the proportions and of the area, for sides that were rounded to even numbers. */
const SLACK = 0.015;
/** In levels, on a coarse grid. Fainter pictures are matched on differences as small as a preview's own. */
const LEAST_CONTRAST = { deviation: 22, side: 24 };
const LENGTH_BYTES = 4;
const ZEROS = Buffer.alloc(3);

/** Its units fill it exactly, and none has three zeros in a row, which ITU-T H.265 (7.4.2) rules out. */
function isWholeHevc({ type, extents }: HeifItem): boolean {
  if (type !== 'hvc1') return type === 'grid';
  const data = Buffer.concat(extents);
  let at = 0;
  while (at + LENGTH_BYTES < data.length) {
    const start = at + LENGTH_BYTES;
    at = start + data.readUInt32BE(at);
    if (at === start || data.subarray(start, at).includes(ZEROS)) return false;
  }
  return at > 0 && at === data.length;
}

const contentsOf = ({ properties }: HeifItem, ...types: string[]): Buffer[] =>
  properties.filter(({ type }) => types.includes(type)).map(({ content }) => content);

/** A turn by no angle is the same as none. */
const turnsOf = ({ properties }: HeifItem): string =>
  properties
    .filter(({ type, content }) => type === 'imir' || (type === 'irot' && (content[0] & 3) !== 0))
    .map(({ type, content }) => type + content[0])
    .join();

/** The thumbnail item, if it is turned and coloured as the main picture, and that is whole and not cropped. */
function fittingItem(bytes: Buffer, { width, height }: Size): HeifItem | undefined {
  const heif = readHeif(bytes);
  const { primary } = heif;
  const [coded] = primary ? contentsOf(primary, 'ispe') : [];
  if (!primary || !(coded?.length >= 12)) return undefined;
  if (width * height < (1 - SLACK) * coded.readUInt32BE(4) * coded.readUInt32BE(8)) return undefined;
  const colours = primaryColours(heif);
  const item = [...heif.items.values()].find(
    (one) =>
      one.references.some(({ type, to }) => type === 'thmb' && to === primary.id) &&
      turnsOf(one) === turnsOf(primary) &&
      contentsOf(one, 'colr').every((own) => colours.some((colour) => colour.equals(own))),
  );
  return item && [item, ...withInputs(heif, primary)].every(isWholeHevc) ? item : undefined;
}

function canStandFor(preview: Pixels, { width, height }: Size): boolean {
  if (Math.max(preview.width, preview.height) < LEAST_SIDE) return false;
  if (Math.abs((preview.width * height) / (preview.height * width) - 1) > SLACK) return false;
  const { data } = resample(preview, LEAST_CONTRAST.side, LEAST_CONTRAST.side);
  const greys = Array.from(
    { length: data.length / 3 },
    (_, at) => 0.3 * data[3 * at] + 0.59 * data[3 * at + 1] + 0.11 * data[3 * at + 2],
  );
  const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const mean = meanOf(greys);
  return Math.sqrt(meanOf(greys.map((grey) => (grey - mean) ** 2))) >= LEAST_CONTRAST.deviation;
}

/** With the facts of the main picture, and `previewed` among them. Null where the main picture must be decoded. */
export async function openHeicPreview(bytes: Buffer): Promise<Opened | null> {
  const opened = await openWithSharp(bytes, 'heic');
  const { width, height } = opened.picture;
  const [facts, size] = [opened.facts(), { width, height }];
  const isPlain = !('hasAlpha' in opened.picture && opened.picture.hasAlpha) && !facts.damaged && facts.frames === 1;
  const item = isPlain ? fittingItem(bytes, size) : undefined;
  const picture = item && (await decodeItem(bytes, 3, item.id).catch(() => null));
  if (!picture || !canStandFor(picture, size)) return null;
  return { ...opened, picture, size, facts: () => ({ ...facts, previewed: true }) };
}
