import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished } from 'vitest';

/** Replaces a function of one of Node's modules until the test ends, to act as another system would. */
export function standIn(module: object, name: string, replacement: unknown): void {
  const set = (value: unknown) => {
    Reflect.set(module, name, value);
    syncBuiltinESMExports();
  };
  const original = Reflect.get(module, name);
  onTestFinished(() => set(original));
  set(replacement);
}
