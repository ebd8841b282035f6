import type { Settings } from '../../core/engine/contract.ts';
import { call } from '../engine/client.ts';
import { perform } from '../state/history.ts';

/** Changes what the engine has now, which may be newer than what the screen shows. */
export function save(change: (now: Settings) => Partial<Settings>): Promise<void> {
  return perform(async () => {
    const now = await call('settings', {});
    return call('saveSettings', { ...now, ...change(now) });
  });
}
