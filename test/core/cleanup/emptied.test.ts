import { chmodSync, existsSync, mkdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { diskError } from '../../support/disk-faults.ts';
import { HoldingScene, interceptInTest, NO_GUARD } from '../../support/holding-scene.ts';
import { snapshot } from '../../support/scratch.ts';

const TREE = { 'k.jpg': 'one', 'old/trip/x.jpg': 'one', 'old/trip/y.jpg': 'one' };
const BOTH = { 'old/trip/x.jpg': 'k.jpg', 'old/trip/y.jpg': 'k.jpg' };
const LONG_AGO = new Date('2009-05-17T14:03:09Z');

function lookOf(path: string) {
  const { mode, mtime } = statSync(path);
  return { mode, mtime };
}

function agedScene() {
  const scene = new HoldingScene(TREE);
  chmodSync(scene.at('old/trip'), 0o700);
  chmodSync(scene.at('old'), 0o777);
  for (const folder of ['old/trip', 'old']) utimesSync(scene.at(folder), LONG_AGO, LONG_AGO);
  return scene;
}

describe('a folder that a clean-up empties', () => {
  it('goes with the folders that this empties, and returns with its permissions and date', async () => {
    const scene = agedScene();
    const look = () => [snapshot(scene.root), lookOf(scene.at('old')), lookOf(scene.at('old/trip'))];
    const before = look();
    const removals = Object.entries(BOTH).map(([name, stays]) => scene.removal(name, stays));
    expect((await scene.holding.hold(removals, NO_GUARD)).emptied).toEqual([scene.at('old/trip'), scene.at('old')]);
    expect(existsSync(scene.at('old'))).toBe(false);
    await scene.holding.undo();
    expect(look()).toEqual(before);
  });

  it('returns with its permissions for one file, and for an earlier batch than took it', async () => {
    const scene = agedScene();
    const { mode } = lookOf(scene.at('old/trip'));
    const first = await scene.hold({ 'old/trip/x.jpg': 'k.jpg' });
    await scene.hold({ 'old/trip/y.jpg': 'k.jpg' });
    await scene.holding.undo(first, { paths: [scene.at('old/trip/x.jpg')] });
    expect(lookOf(scene.at('old/trip')).mode).toBe(mode);
  });

  it('is left as it is by an undo once the owner has made and filled it again', async () => {
    const scene = agedScene();
    await scene.hold(BOTH);
    mkdirSync(scene.at('old/trip'), { recursive: true });
    writeFileSync(scene.at('old/trip/new.txt'), 'mine');
    const { mode } = lookOf(scene.at('old/trip'));
    await scene.holding.undo();
    expect(lookOf(scene.at('old/trip')).mode).toBe(mode);
  });

  it('stays with any entry at all, even a hidden file or an empty folder', async () => {
    const scene = new HoldingScene({ 'k.jpg': 'one', 'a/x.jpg': 'one', 'a/.DS_Store': '', 'b/x.jpg': 'one' });
    mkdirSync(scene.at('b/empty'));
    await scene.hold({ 'a/x.jpg': 'k.jpg', 'b/x.jpg': 'k.jpg' });
    expect(['a/.DS_Store', 'b/empty'].map((name) => existsSync(scene.at(name)))).toEqual([true, true]);
  });

  it('stays if it is a library folder', async () => {
    const scene = new HoldingScene(TREE);
    const removals = Object.keys(BOTH).map((name) => ({ ...scene.removal(name, 'k.jpg'), root: scene.at('old') }));
    expect((await scene.holding.hold(removals, NO_GUARD)).emptied).toEqual([scene.at('old/trip')]);
  });

  it('stays if it was protected meanwhile', async () => {
    const scene = new HoldingScene({ 'k.jpg': 'one', 'old/x.jpg': 'one' });
    const guard = { protected: [] as string[] };
    interceptInTest(({ call }) => call === 'rename' && guard.protected.push(scene.at('old')));
    const result = await scene.holding.hold([scene.removal('old/x.jpg', 'k.jpg')], guard);
    expect([scene.outcomes(result), existsSync(scene.at('old'))]).toEqual([{ 'old/x.jpg': 'held' }, true]);
  });

  it('stays, and costs no file its outcome, if the system refuses as it does for a mount point', async () => {
    const scene = new HoldingScene(TREE);
    interceptInTest(({ call, path }) => {
      if (call === 'rmdir' && path === scene.at('old/trip')) throw diskError('EBUSY');
    });
    await scene.hold(BOTH);
    expect(existsSync(scene.at('old/trip'))).toBe(true);
  });
});
