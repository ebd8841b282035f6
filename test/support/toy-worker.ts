// A worker that does as its task says.
import { report, serve } from '../../core/workers/serve.ts';

serve(
  ({ say, fail, crashWith }) =>
    async () => {
      await report({ step: 'working' });
      if (process.argv.includes(crashWith)) process.kill(process.pid, 'SIGKILL');
      if (fail) throw new Error(fail);
      return [say, ...process.argv.slice(2)].join(' ');
    },
  ({ message }) => ({ kind: 'toy', message }),
);
