// Builds the page into dist/renderer, and the Electron shell into dist/electron.
import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import sharp from 'sharp';
import { build } from 'vite';

const root = join(import.meta.dirname, '..');
const common = { configFile: false, publicDir: false, logLevel: 'warn' };
// Under a test runner this is 'test', which would bring in React's slow development build.
process.env.NODE_ENV = 'production';

await build({
  ...common,
  root: join(root, 'renderer'),
  plugins: [react()],
  build: {
    outDir: join(root, 'dist/renderer'),
    emptyOutDir: true,
    target: ['chrome123', 'firefox128', 'safari17.5'],
    // The content policy allows neither data: addresses nor inline scripts.
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
  },
});

// A sandboxed preload script must be one CommonJS file.
for (const [name, format, extension] of [
  ['main', 'es', 'js'],
  ['preload', 'cjs', 'cjs'],
]) {
  await build({
    ...common,
    root,
    // The packaged shell has no node_modules.
    ssr: { noExternal: true },
    build: {
      ssr: join(root, `electron/${name}.ts`),
      outDir: 'dist/electron',
      emptyOutDir: false,
      target: 'node20',
      rolldownOptions: { external: ['electron'], output: { format, entryFileNames: `${name}.${extension}` } },
    },
  });
}

await sharp(join(root, 'renderer/icon.svg')).png().toFile(join(root, 'dist/electron/icon.png'));
