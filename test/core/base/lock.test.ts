import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { withLock } from '../../../core/base/lock.ts';
import { scratchFolder } from '../../support/scratch.ts';

test('holders of one lock take turns, also after a failure', async () => {
  const file = join(scratchFolder(), 'lock');
  const steps = [];
  const first = withLock(file, {}, async () => {
    await setTimeout(150);
    steps.push('first');
    throw new Error('failed');
  });
  const second = withLock(file, { onWait: () => steps.push('waiting') }, async () => steps.push('second'));
  await expect(first).rejects.toThrow('failed');
  await second;
  expect(steps).toEqual(['waiting', 'first', 'second']);
});
