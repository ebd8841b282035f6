import type { Command } from 'commander';
import { withLibrary } from '../library.ts';
import { counted, report, sized } from '../output.ts';

const SKIPPED_SHOWN = 20;

export function addScanCommand(program: Command): void {
  program
    .command('scan')
    .description('add folders, bring the catalogue up to date and find duplicates')
    .argument('[folders...]', 'without any, all known folders')
    .option('--model <name>', 'describe every photo with this network from now on')
    .action(async (folders: string[], { model }: { model?: string }, command: Command) => {
      const result = await withLibrary(command, (library, job) => library.scan({ folders, model }, job));
      const { photos, decoded, skipped, offline, groups, gain } = result;
      report(command, result, () => [
        ...skipped.slice(0, SKIPPED_SHOWN).map(({ path, reason }) => `Skipped ${path}: ${reason}`),
        ...(skipped.length > SKIPPED_SHOWN
          ? [`…and ${skipped.length - SKIPPED_SHOWN} more; "lookalike status" lists all.`]
          : []),
        ...offline.map((folder) => `${folder} is offline; its photos are kept in the catalogue.`),
        `${counted(photos, 'photo')}, ${decoded.toLocaleString('en')} newly described.`,
        groups > 0
          ? `${counted(groups, 'group')} of duplicates, ${sized(gain)} to gain; see "lookalike duplicates".`
          : 'No duplicates.',
        ...(photos + folders.length === 0 ? ['Add a folder of photos with "lookalike scan FOLDER".'] : []),
      ]);
    });
}
