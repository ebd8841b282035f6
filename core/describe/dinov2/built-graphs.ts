// The two graphs are built once and kept beside the weights, so that a worker loads 8 MB and not 88.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ModelSpec, Pass } from '../model-spec.ts';
import { cacheFolder, sha256Of, sha256OfFile, writeToCache } from '../weights/cache.ts';
import type { Cut } from './graphs.ts';

/** Raise it when a graph is built in another way. Libraries are then described again. */
const GRAPH_VERSION = 1;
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

/** The path of a sound graph, whose name ends in its own hash. Undefined if the cache has none and takes none. */
export async function cachedGraph(spec: ModelSpec, weights: string, pass: Pass): Promise<string | undefined> {
  const start = `${spec.name}.${pass}.${graphKey(spec, pass)}.`;
  const nameFor = (hash: string | null): string => `${start}${hash?.slice(0, HASH_DIGITS)}.onnx`;
  for (const name of await readdir(cacheFolder()).catch(() => [])) {
    const path = join(cacheFolder(), name);
    if (name.startsWith(start) && name === nameFor(await sha256OfFile(path))) return path;
  }
  const graph = await buildGraph(spec, weights, pass);
  const name = nameFor(sha256Of(graph));
  return writeToCache(name, graph).then(
    () => join(cacheFolder(), name),
    () => undefined,
  );
}
