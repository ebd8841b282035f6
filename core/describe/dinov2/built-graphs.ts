// The two graphs are built once and kept beside the weights, so that a worker loads 8 MB and not 88.
import { existsSync, statSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ModelSpec, Pass } from '../model-spec.ts';
import { cacheFolder, placesOf, sha256Of, sha256OfFile, writeToCache } from '../weights/cache.ts';
import type { Cut } from './graphs.ts';

/** Raise it when a graph is built in another way, or the histograms change. Libraries are then described again. */
const GRAPH_VERSION = 2;
const HASH_DIGITS = 16;

function cutOf({ input, blocks, subject }: ModelSpec, pass: Pass): Cut {
  const cut =
    pass === 'deep'
      ? subject && { input: { ...input, width: subject.side, height: subject.side }, blocks: subject.blocks }
      : blocks && { input, blocks };
  if (!cut) throw new Error(`it has no ${pass} pass`);
  return cut;
}

/** Equal for graphs that are the same. */
export function graphKey(spec: ModelSpec, pass: Pass): string {
  return sha256Of(JSON.stringify([GRAPH_VERSION, spec.weights.sha256, cutOf(spec, pass)])).slice(0, HASH_DIGITS);
}

export async function buildGraph(spec: ModelSpec, weights: string, pass: Pass): Promise<Uint8Array> {
  const { deepGraph, quickGraph } = await import('./graphs.ts');
  const { readSafetensors } = await import('../weights/safetensors.ts');
  return (pass === 'deep' ? deepGraph : quickGraph)(readSafetensors(await readFile(weights)), cutOf(spec, pass));
}

/** A graph's name ends in its own hash. */
function nameOf(spec: ModelSpec, pass: Pass, hash: string | null): string {
  return `${spec.name}.${pass}.${graphKey(spec, pass)}.${hash === null ? '' : `${hash.slice(0, HASH_DIGITS)}.onnx`}`;
}

async function soundGraph(spec: ModelSpec, pass: Pass): Promise<string | undefined> {
  const start = nameOf(spec, pass, null);
  for (const name of await readdir(cacheFolder()).catch(() => [])) {
    const path = join(cacheFolder(), name);
    if (name.startsWith(start) && name === nameOf(spec, pass, await sha256OfFile(path))) return path;
  }
  return undefined;
}

export async function soundGraphs(spec: ModelSpec): Promise<Record<Pass, string | undefined>> {
  return { quick: await soundGraph(spec, 'quick'), deep: await soundGraph(spec, 'deep') };
}

/** Weights that were checked to build both graphs, and were not written to since. Hashing them again would gain nothing. */
export function weightsBehind(
  { weights }: ModelSpec,
  { quick, deep }: Record<Pass, string | undefined>,
): string | undefined {
  const file = placesOf(weights.file).find(existsSync);
  if (!file || !quick || !deep) return undefined;
  return [quick, deep].every((graph) => statSync(file).ctimeMs < statSync(graph).mtimeMs) ? file : undefined;
}

/** Builds a graph and returns its path. Undefined if the cache takes none. */
export async function cacheGraph(spec: ModelSpec, weights: string, pass: Pass): Promise<string | undefined> {
  const graph = await buildGraph(spec, weights, pass);
  const name = nameOf(spec, pass, sha256Of(graph));
  return writeToCache(name, graph).then(
    () => join(cacheFolder(), name),
    () => undefined,
  );
}
