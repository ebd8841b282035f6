import type { Command } from 'commander';
import { withLibrary } from '../library.ts';
import { report } from '../output.ts';

export function addPreferCommand(program: Command): void {
  program
    .command('prefer')
    .description('name a home: among equals its files stay, and only they can stand in for a file on another drive')
    .argument('<folder>')
    .option('--off', 'take that back')
    .action(async (folder: string, { off }: { off?: boolean }, command: Command) => {
      const preferred = await withLibrary(command, (library) => library.prefer(folder, !off));
      report(command, { preferred }, () =>
        preferred.length > 0 ? preferred.map((path) => `preferred  ${path}`) : 'No folder is preferred.',
      );
    });
}
