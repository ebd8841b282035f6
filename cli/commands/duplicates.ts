import type { Command } from 'commander';
import { UsageError } from '../../core/base/errors.ts';
import type { Group, Member } from '../../core/engine/contract.ts';
import { groupTable } from '../../core/engine/group-table.ts';
import { withLibrary } from '../library.ts';
import { report, sized } from '../output.ts';

function asJson({ id, keeper, members, gain }: Group): object {
  return {
    id,
    keeper: { path: keeper.photo.path, reason: keeper.reason },
    members: members.map(({ photo, relation, changes, score, suggested, copyOf, selected, staysBecause }) => {
      return { path: photo.path, relation, changes, score, suggested, copyOf, selected, staysBecause };
    }),
    gain,
  };
}

function memberLine({ photo, relation, changes, selected, staysBecause }: Member): string {
  const how = [relation, ...changes].join(', ') + (staysBecause ? `; ${staysBecause}` : '');
  return `  ${selected ? 'remove' : 'stays '}  ${photo.path}  (${how})`;
}

function asLines({ id, keeper, members, gain }: Group): string[] {
  const heading = gain > 0 ? `Group ${id}: ${sized(gain)} to gain` : `Group ${id}`;
  return [heading, `  keep    ${keeper.photo.path}  (${keeper.reason})`, ...members.map(memberLine), ''];
}

export function addDuplicatesCommand(program: Command): void {
  program
    .command('duplicates')
    .description('list groups of duplicates, most space to gain first')
    .option('--shots', 'list series of shots instead')
    .option('--csv', 'print a table for a spreadsheet')
    .action(async ({ shots, csv }: { shots?: boolean; csv?: boolean }, command: Command) => {
      if (csv && command.optsWithGlobals().json) throw new UsageError('--csv and --json are two formats; choose one.');
      const groups = await withLibrary(command, (library) => library.allGroups(shots ? 'shots' : 'duplicates'));
      if (csv) {
        process.stdout.write(groupTable(groups));
        return;
      }
      const nothing = shots ? 'No series of shots.' : 'No duplicates.';
      report(command, { groups: groups.map(asJson) }, () => (groups.length > 0 ? groups.flatMap(asLines) : nothing));
    });
}
