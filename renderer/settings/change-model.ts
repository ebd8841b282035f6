import type { Status } from '../../core/engine/contract.ts';
import { confirm } from '../controls/Dialog.tsx';
import { count, formatBytes, formatDuration } from '../words/format.ts';
import { save } from './save.ts';

/** Says what it costs, and asks first. */
export async function changeModel(model: string, { photos, offer }: Status): Promise<void> {
  const cost = offer?.model === model ? offer : null;
  const text = [
    cost && cost.downloadBytes > 0 && `The model is a download of ${formatBytes(cost.downloadBytes)}.`,
    `All ${count(photos, 'photo')} are read again, which takes`,
    cost ? `about ${formatDuration(cost.seconds)}.` : 'as long as a first scan.',
    'Your groups and decisions are kept, and you can go on working meanwhile.',
  ]
    .filter(Boolean)
    .join(' ');
  if (photos === 0 || (await confirm({ title: `Change to ${model}?`, text, action: 'Change model' })))
    await save(() => ({ model }));
}
