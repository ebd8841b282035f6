import type { Command } from 'commander';
import { libraryDirectory } from '../library.ts';
import { report } from '../output.ts';

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('check what the app needs, and say how to mend what is missing')
    .action(async (_options: object, command: Command) => {
      const { runChecks } = await import('../doctor/checks.ts');
      const checks = await runChecks(libraryDirectory(command));
      const canRun = checks.every(({ ok, essential }) => ok || !essential);
      report(command, { checks }, () => [
        ...checks.map(({ name, ok, essential, remedy }) =>
          ok ? `ok       ${name}` : `${essential ? 'FAILED ' : 'warning'}  ${name}: ${remedy}`,
        ),
        canRun ? 'Lookalike can scan photos here.' : 'Lookalike cannot scan photos here until the failures are mended.',
      ]);
      if (!canRun) process.exitCode = 1;
    });
}
