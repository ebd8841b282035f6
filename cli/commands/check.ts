import type { Command } from 'commander';
import { isInLibrary } from '../../core/card/results.ts';
import { withLibrary } from '../library.ts';
import { report } from '../output.ts';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('say whether the library has every file in these folders, such as a card; changes nothing')
    .argument('<folder...>')
    .action(async (folders: string[], _options: unknown, command: Command) => {
      const result = await withLibrary(command, (library, job) => library.check(folders, job));
      report(command, result, () => [
        ...result.files
          .filter((file) => !isInLibrary(file))
          .map(({ path, status, match, reason, litter }) => {
            const version = status === 'differs' ? ` See ${match}.` : '';
            return `${(litter ? 'system' : status).padEnd(7)}  ${path}  (${reason}${version})`;
          }),
        result.summary,
      ]);
    });
}
