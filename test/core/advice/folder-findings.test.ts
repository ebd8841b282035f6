import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findDuplicateFolders } from '../../../core/advice/folder-findings.ts';
import { isWithin } from '../../../core/base/paths.ts';

const at = (name: string) => join(resolve('/disk'), name);

/** `flows` are `[from, keptIn, files]`, each file of ten bytes. */
function find(files: Record<string, number>, flows: [string, string, number][], roots = ['']) {
  return findDuplicateFolders(
    flows.map(([from, keptIn, count]) => ({ from: at(from), keptIn: at(keptIn), files: count, bytes: count * 10 })),
    roots.map(at),
    (folder) => Object.entries(files).reduce((sum, [name, count]) => sum + (isWithin(at(name), folder) ? count : 0), 0),
  );
}

describe('a duplicate folder', () => {
  it('is found once, at the highest folder that is mostly kept elsewhere', () => {
    const files = { 'old/a': 10, 'old/b': 5, 'new/2019/a': 10, 'new/2020/b': 4 };
    expect(
      find(files, [
        ['old/a', 'new/2019/a', 10],
        ['old/b', 'new/2020/b', 4],
      ]),
    ).toEqual([{ path: at('old'), files: 15, redundant: 14, gain: 140, elsewhere: 14, keptIn: [at('new')] }]);
  });

  it('is a subfolder where the rest is not, and half is not most', () => {
    const found = find({ 'old/a': 10, 'old/own': 10, 'new/a': 10 }, [['old/a', 'new/a', 10]]);
    expect(found).toMatchObject([{ path: at('old/a'), keptIn: [at('new/a')] }]);
  });

  it('is never one whose copies are kept in itself', () => {
    expect(find({ a: 10 }, [['a', 'a', 9]])).toEqual([]);
    expect(find({ a: 2, 'a/copies': 8 }, [['a/copies', 'a', 8]])).toMatchObject([
      { path: at('a/copies'), keptIn: [at('a')] },
    ]);
  });

  it('may be a library folder, but nothing above one', () => {
    const found = find({ 'usb/photos/a': 3, 'home/a': 3 }, [['usb/photos/a', 'home/a', 3]], ['usb/photos', 'home']);
    expect(found.map(({ path }) => path)).toEqual([at('usb/photos')]);
  });

  it('comes before one with less to gain, and names first the place that keeps most', () => {
    const found = find({ x: 2, y: 7, a: 9, b: 9 }, [
      ['x', 'a', 2],
      ['y', 'a', 3],
      ['y', 'b', 4],
    ]);
    expect(found).toMatchObject([{ path: at('y'), keptIn: [at('b'), at('a')] }, { path: at('x') }]);
  });
});
