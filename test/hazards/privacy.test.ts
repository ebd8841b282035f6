// Nothing leaves the machine. strace watches the system calls, so it sees native code and child processes too.

import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../core/base/package.ts';
import { DEFAULT_MODEL, obtainModel } from '../../core/describe/models.ts';
import { cacheFolder } from '../../core/describe/weights/cache.ts';
import { halved, photoFolder, picture } from '../support/library.ts';
import { scratchFolder, writeTree } from '../support/scratch.ts';

const STRACE = ['-f', '--seccomp-bpf', '-qq', '-e', 'trace=connect,sendto,sendmsg,sendmmsg', '-s', '0'];
const canTrace = spawnSync('strace', [...STRACE, 'true']).status === 0;

beforeAll(async () => void (await obtainModel(DEFAULT_MODEL)));

/** Runs Node. Gives the calls that named a network address, and the telemetry switch at each load of onnxruntime. */
async function watch(...args: string[]) {
  const folder = writeTree(scratchFolder(), { calls: '', loads: '' });
  const env = {
    ...process.env,
    ORT_DISABLE_TELEMETRY: undefined,
    HOME: folder,
    XDG_CACHE_HOME: folder,
    LOOKALIKE_MODELS: cacheFolder(),
    LOG_LOADS_TO: join(folder, 'loads'),
    NODE_OPTIONS: `--import=${pathToFileURL(packagePath('test/support/log-native-loads.ts'))}`,
  };
  const [program, ...rest] = [
    ...(canTrace ? ['strace', ...STRACE, '-o', join(folder, 'calls')] : []),
    process.execPath,
  ];
  const { stdout } = await promisify(execFile)(program, [...rest, ...args], { env, cwd: packagePath() });
  // With its telemetry on, onnxruntime keeps a device id and a queue of reports in the cache folder.
  expect(readdirSync(folder).sort()).toEqual(['calls', 'loads']);
  const lines = (name: string) => readFileSync(join(folder, name), 'utf8').split('\n').filter(Boolean);
  return { stdout, connections: lines('calls').filter((call) => call.includes('AF_INET')), loads: lines('loads') };
}

test('a scan, a search and a clean-up open no connection, and load onnxruntime only with its telemetry off', async () => {
  const { photos, directory } = await photoFolder({
    'a.jpg': picture(1),
    'a copy.jpg': picture(1),
    'b.jpg': halved(1),
  });
  const run = (...args: string[]) => watch('bin/lookalike.js', ...args, '--json', '--library', directory);
  const [scan, search] = [await run('scan', photos), await run('similar', join(photos, 'b.jpg'))];
  const clean = await run('clean', '--apply');
  expect(JSON.parse(search.stdout).matches).toHaveLength(3);
  expect(JSON.parse(clean.stdout).files[0].outcome).toBe('held');

  // The engine loads it for the codes, and a worker for the network.
  for (const { loads } of [scan, search]) expect(loads.length).toBeGreaterThanOrEqual(2);
  expect(new Set([scan, search, clean].flatMap(({ loads }) => loads))).toEqual(new Set(['1']));
  expect([scan, search, clean].flatMap(({ connections }) => connections)).toEqual([]);
});

test('nor does a program that uses lookalike/index', async () => {
  const program = `import { exactSearch, matrix } from 'lookalike/index';
    const vectors = matrix(2000, 64, Float32Array.from({ length: 2000 * 64 }, (_, at) => Math.sin(at * at)));
    await exactSearch(vectors, vectors, 1);`;
  expect(await watch('--input-type=module', '-e', program)).toMatchObject({ connections: [], loads: ['1'] });
});

test('a load of onnxruntime that is not ours would be noticed', async () => {
  expect((await watch('-e', "require('onnxruntime-node')")).loads).toEqual(['undefined']);
});

test.runIf(canTrace)('so would a connection, even from a child process that is not Node', async () => {
  const server = createServer((socket) => socket.end()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address();
  const program = `child_process.execFileSync('bash', ['-c', ': </dev/tcp/127.0.0.1/${port}'])`;
  expect((await watch('-e', program)).connections).toEqual([expect.stringContaining(`htons(${port})`)]);
});
