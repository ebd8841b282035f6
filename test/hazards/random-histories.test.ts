// Random trees of copies, videos, links and companions, under random sequences of what a user and the product do to them.
// `HISTORIES=200` runs more than the usual few.
import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../core/base/random.ts';
import type { BatchResult } from '../../core/cleanup/results.ts';
import { interceptChanges } from '../support/disk-faults.ts';
import { drawPair, LibraryScene, shareWorkers } from '../support/library-scene.ts';
import { sha256, snapshot } from '../support/scratch.ts';

shareWorkers();
const HISTORIES = Number(process.env.HISTORIES ?? 5);
const STEPS = 24;
const FOLDERS = ['a', 'b', 'b/c', 'b/c/d', 'safe'];
const PAIRS = await Promise.all([drawPair(10), drawPair(11)]);
/** Of one size, so that each must be told from the other by its bytes. */
const FILMS = ['\0one film', '\0another!'];
/** For the hash of each lesser copy, that of its original, which may take its place. */
const ORIGINAL_OF = new Map(PAIRS.map(([original, copy]) => [sha256(copy), sha256(original)]));

type Snapshot = Record<string, string>;
const isHeld = (name: string) => name.includes('.lookalike-holding');
const filesOf = (tree: Snapshot) => Object.entries(tree).filter(([, state]) => /^[0-9a-f]{64} /.test(state));
const hashesInPlace = (tree: Snapshot) =>
  new Set(filesOf(tree).flatMap(([name, state]) => (isHeld(name) ? [] : state.slice(0, 64))));
const allHashes = (tree: Snapshot) =>
  filesOf(tree)
    .map(([, state]) => state.slice(0, 64))
    .sort();
const isKept = (hash: string, kept: Set<string>) => kept.has(hash) || kept.has(ORIGINAL_OF.get(hash) ?? '');

class History {
  readonly scene: LibraryScene;
  readonly random: Random;
  held = 0;
  discarded = 0;
  emptied = 0;

  constructor(scene: LibraryScene, seed: number) {
    this.scene = scene;
    this.random = new Random(seed);
  }

  freshPath(extension: string, stems = ['x', 'y', 'z']): string {
    const path = this.scene.at(`${this.random.pick(FOLDERS)}/${this.random.pick(stems)}.${extension}`);
    mkdirSync(dirname(path), { recursive: true });
    return path;
  }

  change(): void {
    const { random, scene } = this;
    const photos = filesOf(snapshot(scene.root)).filter(([name]) => /\.jpe?g$/.test(name) && !isHeld(name));
    const from = photos.length > 0 ? scene.at(random.pick(photos)[0]) : null;
    const to = this.freshPath(random.pick(['jpg', 'jpeg']));
    const isFree = !lstatSync(to, { throwIfNoEntry: false });
    const kind = random.pick([
      'photo',
      'photo',
      'photo',
      'photo',
      'companion',
      'video',
      'video',
      'hard',
      'soft',
      'rename',
      'delete',
      'folder',
    ]);
    if (kind === 'companion')
      writeFileSync(this.freshPath(random.pick(['xmp', 'xmp', 'mov'])), random.pick(['p', 'p', 'q']));
    else if (kind === 'video') writeFileSync(this.freshPath('mp4', ['x', 'v', 'w']), random.pick(FILMS));
    else if (kind === 'hard' && from && isFree) linkSync(from, to);
    else if (kind === 'soft' && from && isFree) symlinkSync(random.pick([from, scene.root]), to);
    else if (kind === 'rename' && from) renameSync(from, to);
    else if (kind === 'delete' && from) rmSync(from);
    else if (kind === 'folder' && existsSync(scene.at('a')))
      renameSync(scene.at('a'), scene.at(`a${random.below(1e9)}`));
    else if (isFree || lstatSync(to).isFile()) writeFileSync(to, random.pick(PAIRS.flat()));
  }

  /** Makes a file that is about to go the last of its picture, which chance alone seldom would. */
  endanger(action: string): void {
    const { random, scene } = this;
    const files = filesOf(snapshot(scene.root)).filter(([name]) => /\.jpe?g$/.test(name));
    const selected = scene.selected();
    const going = files.filter(([name]) => (action === 'empty' ? isHeld(name) : name in selected));
    if (going.length === 0) return;
    const pairOf = (state: string) => PAIRS.findIndex((pair) => pair.some((bytes) => state.startsWith(sha256(bytes))));
    const [last, lastState] = random.pick(going);
    for (const [name, state] of files) {
      if (name === last || isHeld(name) || pairOf(state) !== pairOf(lastState)) continue;
      rmSync(scene.at(name));
      if (random.next() < 0.7) writeFileSync(scene.at(name), PAIRS[1 - pairOf(state)][0]);
    }
  }

  /** A process that is killed makes no further call, so the chosen one never returns. Then the app starts again. */
  async killDuring(work: () => Promise<unknown>): Promise<void> {
    let left = this.random.below(this.random.pick([14, 60]));
    const killed = Promise.withResolvers<void>();
    const stop = interceptChanges(({ path }) => {
      if (!path.startsWith(this.scene.root) || left-- > 0) return;
      killed.resolve();
      return new Promise(() => {});
    });
    await Promise.race([work(), killed.promise]).finally(stop);
    await this.scene.restart(() => {
      // This process still has the lock, which a real kill would have released.
      const folder = join(this.scene.directory, 'holding');
      for (const name of readdirSync(folder)) if (name.startsWith('lock.')) rmSync(join(folder, name));
    });
  }

  /** Any photos, copies or not, protected or not. Only they and their sidecars may leave their places. */
  async discard(action: string, before: Snapshot, batches: string[]): Promise<void> {
    const { random, scene } = this;
    const photos = filesOf(before).flatMap(([name]) => (/\.jpe?g$/.test(name) && !isHeld(name) ? [name] : []));
    const named = photos.filter((_, at) => at === 0 || random.next() < 0.4);
    const work = () => scene.library.discard({ paths: named.map((name) => scene.at(name)), apply: true });
    await (action.startsWith('killed') ? this.killDuring(work) : work());
    const after = snapshot(scene.root);
    const gone = filesOf(before).flatMap(([name]) => (name in after ? [] : [name]));
    const mayGo = new Set(named.flatMap((name) => [name, name.replace(/\.jpe?g$/, '.xmp')]));
    expect(gone.filter((name) => !mayGo.has(name) || name.startsWith('safe/'))).toEqual([]);
    this.discarded += gone.length;
    if (!action.endsWith('undo')) return;
    if ((await scene.library.status()).held.some(({ id }) => !batches.includes(id))) await scene.library.undo();
    expect(snapshot(scene.root)).toEqual(before);
  }

  /** A folder goes only with its last entry, and none that this leaves without one stays. */
  async clean(before: Snapshot): Promise<BatchResult> {
    const result = await this.scene.library.clean({ media: true });
    const after = Object.keys(snapshot(this.scene.root));
    const isBare = (folder: string, names: string[]) =>
      !names.some((name) => name !== folder && name.startsWith(folder));
    const folders = Object.keys(before).filter((name) => name.endsWith('/') && !isHeld(name));
    const gone = folders.filter((folder) => !after.includes(folder));
    expect(gone.sort()).toEqual((result.emptied ?? []).map((path) => `${this.scene.nameOf(path)}/`).sort());
    expect(folders.filter((folder) => after.includes(folder) && isBare(folder, after))).toEqual(
      folders.filter((folder) => isBare(folder, Object.keys(before))),
    );
    this.emptied += gone.length;
    return result;
  }

  async act(action: string, before: Snapshot): Promise<void> {
    const { library } = this.scene;
    const batches = (await library.status()).held.map(({ id }) => id);
    const batch = this.random.pick(batches);
    if (action === 'scan') {
      const names = filesOf(before).filter(([name]) => /\.jpe?g$/.test(name) && !isHeld(name));
      const inodes = new Set(names.map(([name]) => lstatSync(this.scene.at(name)).ino));
      expect((await this.scene.scan()).photos).toBe(inodes.size);
    } else if (action.includes('discard')) {
      await this.discard(action, before, batches);
    } else if (action === 'clean') {
      this.held += (await this.clean(before)).files.filter(({ outcome }) => outcome === 'held').length;
    } else if (action === 'clean and undo' || action === 'killed clean and undo') {
      await (action.startsWith('killed') ? this.killDuring(() => library.clean({ media: true })) : this.clean(before));
      expectNothingLost(before, snapshot(this.scene.root));
      const added = (await this.scene.library.status()).held.find(({ id }) => !batches.includes(id));
      if (added) await this.scene.library.undo();
      this.held += added?.files ?? 0;
      expect(snapshot(this.scene.root)).toEqual(before);
    } else if (action === 'killed clean') await this.killDuring(() => library.clean({ media: true }));
    else if (action === 'undo' && batch) await library.undo(batch);
    else if (action === 'killed undo' && batch) await this.killDuring(() => library.restore(batch));
    else if (action === 'empty' && batch) await library.empty(batch, true);
  }
}

function expectNothingLost(before: Snapshot, after: Snapshot): void {
  const kept = hashesInPlace(after);
  expect([...hashesInPlace(before)].filter((hash) => !isKept(hash, kept))).toEqual([]);
  for (const [name, state] of filesOf(before)) if (name.startsWith('safe/')) expect(after[name]).toBe(state);
}

describe.runIf(process.platform === 'linux')('under any history', () => {
  const OPENING = ['clean and undo', 'scan', 'discard and undo'];
  const ACTIONS = [
    'scan',
    'scan',
    'scan',
    'clean',
    'clean',
    'clean and undo',
    'killed clean',
    'killed clean and undo',
    'undo',
    'killed undo',
    'discard',
    'killed discard',
    'killed discard and undo',
    'empty',
    'empty',
  ];

  it.each(Array.from({ length: HISTORIES }, (_, at) => at + 1))(
    'no last file goes, and undo is exact (seed %i)',
    async (seed) => {
      const scene = await LibraryScene.of({
        'safe/notes.txt': 'mine',
        'film.mp4': FILMS[0],
        'old backup/trip/film.mp4': FILMS[0],
        'first.jpg': PAIRS[0][1],
        'second.jpg': PAIRS[0][1],
      });
      const history = new History(scene, seed);
      await scene.library.setFolderRule('protected', scene.at('safe'), true);
      for (let count = 0; count < 14; count++) history.change();
      await scene.scan('');

      for (let step = 0; step < STEPS; step++) {
        const action = OPENING[step] ?? history.random.pick(ACTIONS);
        if (step > 0 && /clean|empty/.test(action) && history.random.next() < 0.4) history.endanger(action);
        const before = snapshot(scene.root);
        await history.act(action, before);
        const after = snapshot(scene.root);
        if (!action.includes('discard')) expectNothingLost(before, after);
        if (action === 'empty') {
          const emptied = filesOf(before).filter(([name]) => !(name in after) && !name.endsWith('.jsonl'));
          expect(
            emptied.filter(([name, state]) => !isHeld(name) || !isKept(state.slice(0, 64), hashesInPlace(after))),
          ).toEqual([]);
        } else {
          const withoutJournals = (tree: Snapshot) =>
            Object.fromEntries(filesOf(tree).filter(([name]) => !name.endsWith('.jsonl')));
          expect(allHashes(withoutJournals(after))).toEqual(allHashes(withoutJournals(before)));
        }
        for (let count = history.random.below(3); count > 0; count--) history.change();
      }
      expect(Math.min(history.held, history.discarded, history.emptied)).toBeGreaterThan(0);
    },
  );
});
