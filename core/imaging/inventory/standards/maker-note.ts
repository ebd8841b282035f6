// A camera's own notes. Most are a TIFF directory behind a short header, with offsets that count from outside the
// note. A program that moves the note changes those offsets, so its fields are compared, and not only its bytes.
import { Directory, type Field, Tiff } from '../../containers/tiff.ts';
import type { Entry } from '../../metadata/entry.ts';
import { Coverage } from '../coverage.ts';
import { digestOf } from '../opaque.ts';
import { isPadding } from '../worthless.ts';

const LONGEST_HEADER = 20;
/** Canon ends its note with eight bytes that say where it lay. */
const LONGEST_FOOTER = 8;
const HEADER = 8;
const FIELD = 12;
/** A value of this size or less stands in place of its offset. */
const INLINE = 4;
const MAX_TYPE = 13;

interface Table {
  fields: Field[];
  start: number;
  end: number;
}

/** Offsets in the result count from the note's start, except those that its fields state. */
function tableAt(note: Buffer, order: string, start: number): Table | null {
  const framed = new Tiff(Buffer.concat([Buffer.from(order, 'latin1'), note], HEADER + note.length));
  const { fields, end } = new Directory(framed, HEADER + start);
  const sound = fields.filter(({ type }) => type >= 1 && type <= MAX_TYPE);
  if (sound.length < 2 || sound.length < 0.9 * framed.unsigned(HEADER + start, 2)) return null;
  const moved = fields.map((field) => (field.length > INLINE ? field : { ...field, at: field.at - HEADER }));
  return { fields: moved, start, end: end - HEADER - INLINE };
}

function findTable(note: Buffer): Table | null {
  for (let start = 0; start <= LONGEST_HEADER; start += 2) {
    const table = ['II*\0\0\0\0\0', 'MM\0*\0\0\0\0'].map((order) => tableAt(note, order, start)).find(Boolean);
    if (table) return table;
  }
  return null;
}

/** What to take from a stated offset to have one within the note. */
function baseOf({ fields, start, end }: Table, note: Buffer, place: number): number {
  const far = fields.filter(({ length }) => length > INLINE);
  const lowest = Math.min(...far.map(({ at }) => at));
  const fitting = (base: number): number =>
    far.filter(({ at, length }) => at - base >= end && at - base + length <= note.length).length;
  // From the EXIF block, from the note, from a TIFF header inside it, or from where the note lay before it was moved.
  const bases = [place, 0, HEADER - start, lowest - end - INLINE, lowest - end];
  return bases.reduce((best, base) => (fitting(base) > fitting(best) ? base : best));
}

/** The note as it would be wherever it lay: its offsets count from the lowest. */
function withoutPlace(note: Buffer, { fields, start }: Table): Buffer {
  const lowest = Math.min(...fields.map(({ at, length }) => (length > INLINE ? at : Number.POSITIVE_INFINITY)));
  const copy = Buffer.from(note);
  fields.forEach(({ at, length }, index) => {
    if (length > INLINE) copy.writeUInt32BE(at - lowest, start + 2 + FIELD * (index + 1) - INLINE);
  });
  return copy;
}

/** `coverage` is of the EXIF block, in which some cameras put values outside their note. */
export function makerNoteEntry({ bytes }: Tiff, { at: place, length }: Field, coverage: Coverage): Entry {
  const note = bytes.subarray(place, place + length);
  const entry = { name: 'exif:MakerNote', value: note };
  const table = findTable(note);
  if (!table) return entry;

  const base = baseOf(table, note, place);
  const inside = new Coverage(note);
  inside.add(table.start, table.end + INLINE - table.start);
  let room = 2 * bytes.length;
  const parts: string[] = [];
  for (const { tag, at, length: size } of table.fields) {
    const start = size > INLINE ? at - base : at;
    const value = place + start >= 0 ? bytes.subarray(place + start, place + start + size) : note;
    room -= value.length;
    if (room < 0) return entry;
    inside.add(start, size);
    coverage.add(place + start, value.length === size ? size : 0);
    if (!isPadding(value)) parts.push(digestOf(`${tag} `, value));
  }
  const rest = inside.gaps().filter((gap) => gap.length > LONGEST_FOOTER && !isPadding(gap));
  return { ...entry, value: withoutPlace(note, table), parts: [...parts, ...rest.map((gap) => digestOf(gap))] };
}
