import type { Command } from 'commander';
import { errorMessage, UsageError } from '../../core/base/errors.ts';
import type { Group, Member } from '../../core/engine/contract.ts';
import { groupTable } from '../../core/engine/group-table.ts';
import { withLibrary } from '../library.ts';
import { counted, report, sized } from '../output.ts';

function asJson({ id, keeper, members, gain, warning }: Group): object {
  return {
    id,
    keeper: { path: keeper.photo.path, reason: keeper.reason },
    members: members.map(({ photo, relation, changes, score, suggested, copyOf, selected, staysBecause }) => {
      return { path: photo.path, relation, changes, score, suggested, copyOf, selected, staysBecause };
    }),
    gain,
    warning,
  };
}

function memberLine({ photo, relation, changes, selected, staysBecause }: Member): string {
  const how = [relation, ...changes].join(', ') + (staysBecause ? `; ${staysBecause}` : '');
  return `  ${selected ? 'remove' : 'stays '}  ${photo.path}  (${how})`;
}

function asLines({ id, keeper, members, gain, warning }: Group): string[] {
  const heading = gain > 0 ? `Group ${id}: ${sized(gain)} to gain` : `Group ${id}`;
  const files = [`  keep    ${keeper.photo.path}  (${keeper.reason})`, ...members.map(memberLine)];
  return [heading, ...files, ...(warning ? [`  note    ${warning}`] : []), ''];
}

function howToNameAHome(backups: number): string {
  return `A copy on another drive may be your backup, so that keeps ${counted(backups, 'file')}. Name the folder where your photos live with "lookalike prefer FOLDER", and their copies on other drives are suggested.`;
}

export function addDuplicatesCommand(program: Command): void {
  program
    .command('duplicates')
    .description('list groups of duplicates, most space to gain first')
    .option('--shots', 'list series of shots instead')
    .option('--csv', 'print a table for a spreadsheet')
    .action(async ({ shots, csv }: { shots?: boolean; csv?: boolean }, command: Command) => {
      if (csv && command.optsWithGlobals().json) throw new UsageError('--csv and --json are two formats; choose one.');
      const { groups, backups } = await withLibrary(command, async (library, job) => {
        // If that fails, the old groups are still worth a look; `clean` will not act on them.
        await library.renewAdvice(job).catch((error: unknown) => library.note(errorMessage(library.explain(error))));
        return {
          groups: library.allGroups(shots ? 'shots' : 'duplicates'),
          backups: shots ? 0 : (await library.status(0)).backups,
        };
      });
      const advice = backups > 0 ? [howToNameAHome(backups)] : [];
      if (csv || command.optsWithGlobals().json) for (const line of advice) process.stderr.write(`${line}\n`);
      if (csv) {
        process.stdout.write(groupTable(groups));
        return;
      }
      const nothing = shots ? 'No series of shots.' : 'No duplicates.';
      report(command, { groups: groups.map(asJson) }, () =>
        groups.length > 0 ? [...groups.flatMap(asLines), ...advice] : nothing,
      );
    });
}
