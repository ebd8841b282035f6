// Downloads a file from a model hub. Hugging Face's own client is not used: it refuses a mirror that sends no ETag.
import { open, readFile, truncate } from 'node:fs/promises';
import { errorCode, errorMessage, LookalikeError } from '../../base/errors.ts';
import type { HubSource } from '../model-spec.ts';
import { cannotSave } from './cache.ts';
import { PartialFile } from './partial.ts';
import { request } from './request.ts';

export interface DownloadControl {
  /** In bytes. The total is 0 where the hub does not state it. */
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

const DEFAULT_HUB = 'https://huggingface.co';
/** Twice the largest file that the manifest names there. */
const MAX_BYTES = 2 ** 30;
/** A transfer that breaks is taken up again, as long as each one brings something. */
const MOST_TRANSFERS = 20;

/** Where the file is, or why no hub may be asked. */
export function hubAddress(source: HubSource): { address: string } | { barred: string } {
  const { LOOKALIKE_HUB, HF_ENDPOINT, HF_HUB_OFFLINE = '' } = process.env;
  if (LOOKALIKE_HUB === 'off') return { barred: 'LOOKALIKE_HUB is off' };
  if (/^(1|on|yes|true)$/i.test(HF_HUB_OFFLINE)) return { barred: 'HF_HUB_OFFLINE is set' };
  const address = `${(LOOKALIKE_HUB || HF_ENDPOINT || DEFAULT_HUB).replace(/\/+$/, '')}/${source.path}`;
  if (/^https?:$/.test(URL.parse(address)?.protocol ?? '')) return { address };
  return { barred: `${LOOKALIKE_HUB ? 'LOOKALIKE_HUB' : 'HF_ENDPOINT'} is not a web address` };
}

/** Without the password that a mirror's address may hold. */
export function shownAddress(address: string): string {
  const { origin, pathname } = new URL(address);
  return origin + pathname;
}

/** Brings `partial` to the end of the file. */
async function transfer(address: string, partial: PartialFile, { onProgress, signal }: DownloadControl): Promise<void> {
  const had = await partial.size();
  const response = await request(address, had > 0 ? { range: `bytes=${had}-` } : {}, signal);
  const { statusCode, headers } = response;
  try {
    // Nothing lies beyond what we have; the hash will tell whether it is the file.
    if (statusCode === 416 && had > 0) return;
    if (statusCode !== 200 && statusCode !== 206) throw new Error(`status ${statusCode}`);
    let done = statusCode === 206 ? had : 0;
    const total = done + Number(headers['content-length']) || 0;
    const refuse = (error: unknown) => Promise.reject(cannotSave(error));
    const file = await open(partial.path, done > 0 ? 'a' : 'w').catch(refuse);
    try {
      for await (const chunk of response) {
        done += chunk.length;
        if (Math.max(done, total) > MAX_BYTES) throw new Error('the file is far too large');
        await file.writeFile(chunk).catch(refuse);
        onProgress?.(done, total);
      }
    } finally {
      await file.close();
    }
  } finally {
    response.destroy();
  }
}

async function transferWhole(address: string, partial: PartialFile, control: DownloadControl): Promise<Buffer> {
  for (let transfers = 1; ; transfers++) {
    const had = await partial.size();
    try {
      await transfer(address, partial, control);
      return await readFile(partial.path);
    } catch (error) {
      if (error instanceof LookalikeError || control.signal?.aborted) throw error;
      if (transfers < MOST_TRANSFERS && (await partial.size()) > had) continue;
      throw new Error(`${shownAddress(address)} gave no file (${errorCode(error) ?? errorMessage(error)})`);
    }
  }
}

/**
 * Downloads towards the cache's `file`, going on from where an earlier try stopped. `accept` gives the weights in
 * the downloaded bytes, or null if those are not the right ones.
 */
export async function downloadFromHub(
  address: string,
  file: string,
  accept: (bytes: Buffer) => Promise<Uint8Array | null>,
  control: DownloadControl,
): Promise<Uint8Array> {
  const partial = await PartialFile.claim(file);
  try {
    const resumed = (await partial.size()) > 0;
    let weights = await accept(await transferWhole(address, partial, control));
    if (!weights && resumed) {
      // The fault may lie in the part from before.
      await truncate(partial.path);
      weights = await accept(await transferWhole(address, partial, control));
    }
    await partial.discard();
    if (!weights) throw new Error('the download has the wrong hash');
    return weights;
  } finally {
    await partial.release();
  }
}
