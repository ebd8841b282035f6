import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { withLibrary } from '../library.ts';
import { countOutcome, reportOutcomes } from '../outcomes.ts';
import { counted } from '../output.ts';

async function confirmsDeleting(): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal
    .question('This drive has no trash. Type "delete" to delete the files for good: ')
    .catch(() => '');
  terminal.close();
  return answer.trim() === 'delete';
}

export function addEmptyCommand(program: Command): void {
  program
    .command('empty')
    .description('send a batch of held files to the system trash')
    .argument('<batch>', 'as "lookalike status" lists it')
    .option('--for-good', 'where a drive has no trash, delete without asking')
    .action(async (batch: string, { forGood = false }: { forGood?: boolean }, command: Command) => {
      const result = await withLibrary(command, async (library, job) => {
        const first = await library.empty(batch, forGood, job);
        if (!first.needsConfirmation || !(await confirmsDeleting())) return first;
        const second = await library.empty(batch, true);
        return { ...second, files: [...first.files.filter(({ outcome }) => outcome === 'trashed'), ...second.files] };
      });
      const [trashed, deleted] = [countOutcome(result, 'trashed'), countOutcome(result, 'deleted')];
      reportOutcomes(command, result, `${counted(trashed, 'file')} sent to the trash, ${deleted} deleted for good.`);
      if (countOutcome(result, 'refused') > 0)
        process.stderr.write(`"lookalike undo ${batch}" puts back what is still held.\n`);
      if (result.needsConfirmation) process.stderr.write('Where there is no trash, --for-good deletes the files.\n');
    });
}
