// The programs that are timed, each from the start of its process to its end.
import { execFile } from 'node:child_process';
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { LookalikeError } from '../../core/base/errors.ts';
import { packagePath } from '../../core/base/package.ts';

export interface Timing {
  seconds: number;
  /** The share of all cores that was at work. */
  busy: number;
}

export const CZKAWKA_SETTINGS = {
  defaults: [],
  'mirrors and turns': ['-g', 'Mean', '-z', 'Lanczos3', '-s', '10', '--geometric-invariance', 'mirror-flip-rotate90'],
};

const execute = promisify(execFile);
const idleSeconds = (): number => cpus().reduce((sum, { times }) => sum + times.idle, 0) / 1000 / cpus().length;

async function timed<Result>(work: () => Promise<Result>): Promise<Timing & { result: Result }> {
  const [idleBefore, start] = [idleSeconds(), performance.now()];
  const result = await work();
  const seconds = (performance.now() - start) / 1000;
  return { seconds, busy: 1 - (idleSeconds() - idleBefore) / seconds, result };
}

async function inScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'lookalike-bench-'));
  return work(folder).finally(() => rm(folder, { recursive: true, force: true }));
}

/**
 * A first scan into a new library, as a quick pass and the rest. Then a rescan, which is given an empty cache to show
 * that it needs no network.
 */
export function timeLookalike(
  photos: string,
): Promise<{ quick: Timing; whole: Timing; rescan: Timing; groups: number; libraryBytes: number }> {
  return inScratch(async (scratch) => {
    const library = join(scratch, 'library');
    const args = [packagePath('bin/lookalike.js'), 'scan', photos, '--json', '--library', library];
    const scan = async (
      env: NodeJS.ProcessEnv,
      ...flags: string[]
    ): Promise<{ photos: number; decoded: number; groups: number }> =>
      JSON.parse((await execute(process.execPath, [...args, ...flags], { env })).stdout);
    const quick = await timed(() => scan(process.env, '--quick'));
    const rest = await timed(() => scan(process.env));
    const seconds = quick.seconds + rest.seconds;
    const rescan = await timed(() => scan({ ...process.env, LOOKALIKE_MODELS: join(scratch, 'models') }));

    const files = (await readdir(photos)).length;
    if (rest.result.photos !== files)
      throw new LookalikeError(`The scan read ${rest.result.photos} of ${files} photos.`);
    if (rescan.result.decoded > 0 || (await readdir(scratch)).includes('models')) {
      throw new LookalikeError('The rescan described photos or obtained the network, though nothing had changed.');
    }
    const stored = await Promise.all((await readdir(library)).map((name) => stat(join(library, name))));
    return {
      quick,
      whole: { seconds, busy: (quick.busy * quick.seconds + rest.busy * rest.seconds) / seconds },
      rescan,
      groups: rest.result.groups,
      libraryBytes: stored.reduce((sum, { size }) => sum + size, 0),
    };
  });
}

/** Null where it is not installed. */
export function czkawkaVersion(program: string): Promise<string | null> {
  return execute(program, ['--version']).then(
    ({ stdout }) => /\d+\.\d+\.\d+/.exec(stdout)?.[0] ?? 'unknown',
    () => null,
  );
}

/** Without its cache, with no floor on file size, and with its results written as JSON. */
export function timeCzkawka(program: string, photos: string, settings: keyof typeof CZKAWKA_SETTINGS): Promise<Timing> {
  return inScratch((scratch) => {
    const args = ['image', '-d', photos, '-m', '1', '-H', '-W', '-N', '-C', join(scratch, 'out.json')];
    const env = { ...process.env, CZKAWKA_CONFIG_PATH: scratch, CZKAWKA_CACHE_PATH: scratch };
    return timed(() => execute(program, [...args, ...CZKAWKA_SETTINGS[settings]], { env }));
  });
}

export function timeDecoding(decoder: 'libvips' | 'own', photos: string): Promise<Timing> {
  const shares = availableParallelism();
  const script = join(import.meta.dirname, 'decode-only.ts');
  const decodeShare = (_: unknown, share: number) =>
    execute(process.execPath, [script, decoder, photos, `${share}`, `${shares}`]);
  return timed(() => Promise.all(Array.from({ length: shares }, decodeShare)));
}
