// Joins the command line, and each program that it starts, into few files in dist/programs. Finding and loading some
// 300 modules one by one would be a large part of a short scan. Packages stay outside, as they are installed.
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';

const root = join(import.meta.dirname, '..');
const started = globSync('{cli,core}/**/*.ts', { cwd: root }).flatMap((file) =>
  [...readFileSync(join(root, file), 'utf8').matchAll(/scriptPath\('([^']+)'\)/g)].map(([, name]) => name),
);

await build({
  root,
  configFile: false,
  publicDir: false,
  logLevel: 'warn',
  ssr: { external: true },
  build: {
    ssr: true,
    outDir: 'dist/programs',
    target: 'esnext',
    rolldownOptions: {
      input: Object.fromEntries(['cli/main', ...started].map((name) => [name, join(root, `${name}.ts`)])),
      // As deep as core/base/package.ts, which finds the programs from its own place.
      output: { entryFileNames: '[name].js', chunkFileNames: 'core/shared/[name].js' },
    },
  },
});
