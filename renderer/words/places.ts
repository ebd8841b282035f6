// Tells the files of a group apart by where they are, in the few words that a card has room for.
import { folderOf, readable } from './paths.ts';

export interface PlacePart {
  text: string;
  /** Some other file's path goes another way here. */
  differs: boolean;
}

const GAP: PlacePart = { text: '…', differs: false };
/** What a step from one folder to the next takes, in characters. */
const STEP = 3;

function stepsOf(folder: string): string[] {
  return folder.split(folder.startsWith('/') ? '/' : '\\').filter(Boolean);
}

function sharedLength(one: string[], other: string[]): number {
  let shared = 0;
  while (shared < one.length && one[shared] === other[shared]) shared++;
  return shared;
}

/**
 * A folder from where it parts from the others. Beyond `room` characters, steps give way to an ellipsis, but never
 * one at which it parts from another, nor its own name.
 */
export function placeAmong(folder: string, others: string[], room: number): PlacePart[] {
  const steps = stepsOf(folder);
  if (steps.length === 0) return [{ text: readable(folder), differs: others.some((other) => other !== folder) }];
  const last = steps.length - 1;
  const partings = others.flatMap((other) => (other === folder ? [] : [sharedLength(steps, stepsOf(other))]));
  const first = partings.length > 0 ? Math.min(last, ...partings) : Math.max(0, last - 1);

  const kept = new Set([first, last, ...partings.filter((at) => at <= last)]);
  let length = [...kept].reduce((sum, at) => sum + steps[at].length + STEP, 0);
  for (let at = last - 1; at > first; at--) {
    length += kept.has(at) ? 0 : steps[at].length + STEP;
    if (length > room) break;
    kept.add(at);
  }
  return steps.flatMap((text, at) => {
    if (kept.has(at)) return [{ text: readable(text), differs: partings.includes(at) }];
    return kept.has(at - 1) ? [GAP] : [];
  });
}

export function placeOfFile(path: string, others: string[], room: number): PlacePart[] {
  return placeAmong(folderOf(path), others.map(folderOf), room);
}

/**
 * Makes paths start at their library folder, since `home` and `media` say less than `Pictures` and `Old disk`. A
 * library folder whose name another has too is named with as many parents as tell the two apart.
 */
export function fromLibraryFolders(folders: string[]): (path: string) => string {
  const roots = folders.map(stepsOf);
  const starts = roots.map((root) => {
    const alike = roots.map((other) => (other === root ? 0 : sharedLength(root.toReversed(), other.toReversed())));
    return Math.max(0, root.length - 1 - Math.max(...alike));
  });
  return (path) => {
    const steps = stepsOf(path);
    const at = roots.findIndex((root) => sharedLength(root, steps) === root.length);
    return at < 0 ? path : `/${steps.slice(starts[at]).join('/')}`;
  };
}
