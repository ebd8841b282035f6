import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseJournal } from '../../../core/cleanup/journal.ts';
import { HoldingScene, NO_GUARD } from '../../support/holding-scene.ts';
import { filesInPlace, snapshot } from '../../support/scratch.ts';

const treeOf = (names) => Object.fromEntries(names.split(' ').map((name) => [name, `bytes of ${name}`]));
const discard = (scene, ...names) => scene.holding.hold([scene.discard(...names)], NO_GUARD);

describe('discarding', () => {
  it.each([
    ['x.jpg x.xmp x.jpg.json x.txt', '', ''],
    ['x.jpg x.CR2 x.xmp x.CR2.pp3 x.jpg.xmp', '', 'x.CR2 x.CR2.pp3 x.xmp'],
    ['x.jpg x.CR2 x.xmp x.CR2.pp3', 'x.CR2', ''],
    ['x.jpg x.mov x.aae x.mov.xmp', '', 'x.mov x.mov.xmp'],
    ['x.jpg x.psd x.afphoto x.avi x.xmp', 'x.avi', 'x.afphoto x.psd'],
    ['x.jpg x.heic x.xmp x.mov', 'x.mov', 'x.heic x.mov x.xmp'],
  ])('x.jpg of %s, asking for “%s”, leaves “%s”, and is undone exactly', async (names, asked, left) => {
    const scene = new HoldingScene(treeOf(names));
    const before = snapshot(scene.root);
    const request = [scene.discard('x.jpg', ...asked.split(' '))];
    const plan = await scene.holding.plan(request, NO_GUARD);
    expect(snapshot(scene.root)).toEqual(before);
    const done = await scene.holding.hold(request, NO_GUARD);
    expect(filesInPlace(scene.root).join(' ')).toBe(left);
    expect(done.files.map(({ path }) => path)).toEqual(plan.files.map(({ path }) => path));
    expect(plan.companions.map(({ path }) => basename(path)).sort()).toEqual(
      names
        .split(' ')
        .filter((name) => !/^x\.(jpg|heic)$/.test(name))
        .sort(),
    );
    await scene.holding.undo();
    expect(snapshot(scene.root)).toEqual(before);
  });

  it('takes a shared sidecar with the last photo that has it', async () => {
    const scene = new HoldingScene(treeOf('x.jpg x.heic x.xmp'));
    const { companions } = await scene.holding.hold([scene.discard('x.jpg'), scene.discard('x.heic')], NO_GUARD);
    expect([filesInPlace(scene.root), companions]).toMatchObject([[], [{ of: scene.at('x.heic'), fate: 'goes' }]]);
  });

  it('refuses a protected file, and another picture under a known name', async () => {
    const scene = new HoldingScene(treeOf('safe/x.jpg y.jpg'));
    const request = [scene.discard('safe/x.jpg'), scene.discard('y.jpg')];
    writeFileSync(scene.at('y.jpg'), 'renumbered');
    const result = await scene.holding.hold(request, { protected: [scene.at('safe')] });
    expect(scene.outcomes(result)).toEqual({ 'safe/x.jpg': 'refused', 'y.jpg': 'refused' });
  });

  it('writes a journal of version 1 with no record that version 0.1 would empty by', async () => {
    const scene = new HoldingScene(treeOf('x.jpg x.xmp'));
    const { batch } = await discard(scene, 'x.jpg');
    const text = readFileSync(scene.at(`.lookalike-holding/${batch}/journal.jsonl`), 'utf8');
    expect([text.includes('"version":1,'), /"moving"|"stays"/.test(text)]).toEqual([true, false]);
    expect(parseJournal(text).entries.get('x.jpg').discarded).toBe(true);
  });
});

describe('emptying', () => {
  it('counts and refuses discarded files without a copy, until that is agreed to apart', async () => {
    const scene = new HoldingScene(treeOf('x.jpg x.xmp'));
    const { batch } = await discard(scene, 'x.jpg');
    expect(await scene.holding.empty(batch, { forGood: true })).toMatchObject({
      withoutCopy: 2,
      files: [{ outcome: 'refused' }, { outcome: 'refused' }],
    });
    expect((await scene.holding.empty(batch, { forGood: false, discarded: true })).needsConfirmation).toBe(true);
    await scene.holding.empty(batch, { forGood: true, discarded: true });
    expect(snapshot(scene.root)).toEqual({});
  });

  it.each([
    ['a', 'deleted'],
    ['b', 'refused'],
  ])('takes a twin for a copy only if it has the sidecar too (%s)', async (sidecar, outcome) => {
    const scene = new HoldingScene({ 'x.jpg': 'one', 'x.xmp': 'a', 'k.jpg': 'one', 'k.xmp': sidecar });
    const { batch } = await discard(scene, 'x.jpg');
    const result = await scene.holding.empty(batch, { forGood: true, locate: () => [scene.at('k.jpg')] });
    expect(scene.outcomes(result)).toEqual({ 'x.jpg': outcome, 'x.xmp': outcome });
  });

  it('refuses held copies whose keeper was discarded, with the flag too, and after the keeper has gone', async () => {
    const scene = new HoldingScene({ 'k.jpg': 'one', 'x.jpg': 'one' });
    const copies = await scene.hold({ 'x.jpg': 'k.jpg' });
    const { batch } = await discard(scene, 'k.jpg');
    const agreed = { forGood: true, discarded: true };
    expect((await scene.holding.empty(batch, { forGood: true })).withoutCopy).toBe(1);
    expect(scene.outcomes(await scene.holding.empty(copies, agreed))).toEqual({ 'x.jpg': 'refused' });
    expect(scene.outcomes(await scene.holding.empty(batch, agreed))).toEqual({ 'k.jpg': 'deleted' });
    expect(scene.outcomes(await scene.holding.empty(copies, agreed))).toEqual({ 'x.jpg': 'refused' });
  });

  it('keeps a discarded file that was changed while it was held', async () => {
    const scene = new HoldingScene(treeOf('x.jpg'));
    const { batch } = await discard(scene, 'x.jpg');
    writeFileSync((await scene.holding.files(batch))[0].heldAt, 'retouched');
    const result = await scene.holding.empty(batch, { forGood: true, discarded: true });
    expect(scene.outcomes(result)).toEqual({ 'x.jpg': 'refused' });
  });
});
