import type { Photo } from '../../core/engine/contract.ts';
import type { MenuItem } from '../controls/Menu.tsx';
import { discard } from '../discard/discard.tsx';
import { call } from '../engine/client.ts';
import { findSimilar, findSimilarToAll } from '../search/query.ts';
import { shell } from '../shell/bridge.ts';
import { say } from '../state/toast.ts';
import { count } from '../words/format.ts';

const report = (error: Error) => say(error.message, 'error');

async function copyPaths(photos: number[]): Promise<void> {
  const paths = await call('pathsOf', { photos });
  await navigator.clipboard.writeText(paths.join('\n'));
  say(`Copied ${count(paths.length, 'path')}`);
}

/** What can be done with any number of photos. Every photo's menu ends in these, and a selection has them as buttons. */
export function photosMenu(photos: number[]): MenuItem[] {
  return [
    ...(photos.length > 1 ? [{ label: 'Find similar', run: () => findSimilarToAll(photos) }] : []),
    { label: photos.length === 1 ? 'Copy path' : 'Copy paths', run: () => copyPaths(photos).catch(report) },
    { label: 'Discard…', shortcut: 'Del', run: () => discard(photos) },
  ];
}

/** What can be done with a photo wherever it is shown. */
export function photoMenu(photo: Photo): MenuItem[] {
  const reveal = { label: 'Show in folder', run: () => shell?.reveal(photo.id).catch(report) };
  return [
    ...(photo.media ? [] : [{ label: 'Find similar', run: () => findSimilar(photo) }]),
    ...(shell && photo.online ? [reveal] : []),
    ...photosMenu([photo.id]),
  ];
}
