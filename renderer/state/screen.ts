import type { ScreenName } from './screen-names.ts';
import { createStore } from './store.ts';

export const screen = createStore<ScreenName>('duplicates');
