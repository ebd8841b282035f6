import type { Command } from 'commander';
import { wholeNumber } from '../arguments.ts';
import { libraryDirectory } from '../library.ts';
import { report } from '../output.ts';
import { ProgressPrinter } from '../progress.ts';

/** Serves the UI on loopback and scans the folders, until the process is told to stop. */
export async function serve(command: Command, directory: string, folders: string[], port: number): Promise<void> {
  const { Engine } = await import('../../core/engine/engine.ts');
  const { createHandler } = await import('../../core/engine/handler.ts');
  const { listenOnLoopback } = await import('../../core/engine/http/listen.ts');

  const printer = new ProgressPrinter();
  const engine = await Engine.open(directory, {
    onNote: (text) => printer.note(text),
    onProgress: (progress) =>
      progress ? printer.update(progress.stage, progress.done, progress.total) : printer.clear(),
  });
  try {
    const { server, address } = await listenOnLoopback(createHandler(engine), port);
    try {
      await engine.library.addFolders(folders);
      engine.catchUp();
      const stopped = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop));
      report(command, { address }, () => address);
      await stopped;
    } finally {
      server.close().closeAllConnections();
    }
  } finally {
    await engine.close();
  }
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the UI on loopback, and print its address')
    .argument('[folders...]')
    .option('--port <n>', '0 takes a free one', wholeNumber(0, 65_535), 0)
    .action((folders: string[], { port }: { port: number }, command: Command) =>
      serve(command, libraryDirectory(command), folders, port),
    );
}
