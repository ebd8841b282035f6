import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Job } from '../core/base/job.ts';
import { defaultLibraryDirectory } from '../core/base/location.ts';
import type { Library } from '../core/engine/library.ts';
import { ProgressPrinter } from './progress.ts';

export function libraryDirectory(command: Command): string {
  const { library } = command.optsWithGlobals<{ library?: string }>();
  return library ? resolve(library) : defaultLibraryDirectory();
}

/** Opens the command's library for the length of `work`, whose job prints its progress. */
export async function withLibrary<Result>(
  command: Command,
  work: (library: Library, job: Job) => Result | Promise<Result>,
): Promise<Result> {
  const { Library } = await import('../core/engine/library.ts');
  const printer = new ProgressPrinter();
  const library = await Library.open(libraryDirectory(command), { onNote: (text) => printer.note(text) });
  try {
    return await work(library, { onProgress: (stage, done, total) => printer.update(stage, done, total) });
  } catch (error) {
    throw library.explain(error);
  } finally {
    printer.clear();
    await library.close();
  }
}
