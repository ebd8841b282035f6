import { createStore, type Store } from './store.ts';

/** A choice of view that outlasts the window. One that cannot be stored, or is no longer offered, is the first. */
export function rememberedChoice<const Choice extends string>(name: string, choices: readonly Choice[]): Store<Choice> {
  const attempt = <Result>(use: () => Result): Result | undefined => {
    try {
      return use();
    } catch {
      return undefined;
    }
  };
  const stored = attempt(() => localStorage.getItem(name));
  const store = createStore(choices.find((choice) => choice === stored) ?? choices[0]);
  store.subscribe(() => attempt(() => localStorage.setItem(name, store.get())));
  return store;
}
