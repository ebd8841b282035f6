import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

/** The megabytes of the young heap after work that keeps many objects alive for a short while. */
function youngHeapAfterWork(limited: boolean): number {
  const script = `
    import { setImmediate } from 'node:timers/promises';
    import { getHeapSpaceStatistics } from 'node:v8';
    import { limitYoungHeap } from '${new URL('../../../core/base/young-heap.ts', import.meta.url)}';
    if (${limited}) limitYoungHeap();
    const alive = [];
    for (let count = 0; count < 3e6; count++) {
      alive[count % 50_000] = { count, more: [count] };
      if (count % 10_000 === 0) await setImmediate();
    }
    console.log(getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_size / 2 ** 20);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', script], { encoding: 'utf8' }));
}

test('the young heap stops growing at 32 MB, where V8 would go on', () => {
  expect(youngHeapAfterWork(true)).toBeLessThanOrEqual(32);
  expect(youngHeapAfterWork(false)).toBeGreaterThan(32);
});
