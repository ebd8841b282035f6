import { createStore } from './store.ts';

export interface Toast {
  text: string;
  kind: 'note' | 'undoable' | 'redoable' | 'error';
}

export const toast = createStore<Toast | null>(null);

export function say(text: string, kind: Toast['kind'] = 'note'): void {
  toast.set({ text, kind });
}
