// Real encoders and resizers. sharp's are always there; the others take part where they are installed.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import sharp, { type Sharp } from 'sharp';
import { renderPicture } from '../../core/imaging/decode.ts';

export interface Made {
  bytes: Buffer;
  extension: string;
  /** How it was made, step by step. */
  recipe: string[];
}

export const PROGRAMS = ['convert', 'ffmpeg', 'vips', 'heif-enc'] as const;
export type Program = (typeof PROGRAMS)[number];

export function isInstalled(program: Program): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));
}

export async function open({ bytes, extension }: Pick<Made, 'bytes' | 'extension'>): Promise<Sharp> {
  if (extension !== 'heic') return sharp(bytes).autoOrient().flatten({ background: 'white' }).toColourspace('srgb');
  const { data, width, height } = await renderPicture(bytes, Number.MAX_SAFE_INTEGER);
  return sharp(data, { raw: { width, height, channels: 3 } });
}

export async function bySharp(
  from: Made,
  step: string,
  extension: string,
  work: (image: Sharp) => Sharp,
): Promise<Made> {
  return { bytes: await work(await open(from)).toBuffer(), extension, recipe: [...from.recipe, step] };
}

/** Pixels on their way to an encoder. */
export function inMemory(from: Made, step: string, work: (image: Sharp) => Sharp): Promise<Made> {
  return bySharp(from, step, 'png', (image) => work(image).png({ compressionLevel: 0 }));
}

/** `command` has `IN` and `OUT` in place of the files. Only JPEG and PNG are read by every program. */
export async function byProgram(from: Made, program: Program, command: string, extension: string): Promise<Made> {
  const readable = ['jpg', 'png'].includes(from.extension) ? from : await inMemory(from, '', (image) => image);
  const folder = await mkdtemp(join(tmpdir(), 'lookalike-step-'));
  try {
    const [input, output] = [`in.${readable.extension}`, `out.${extension}`];
    await writeFile(join(folder, input), readable.bytes);
    const words = command.split(' ').map((word) => word.replace(/^IN/, input).replace(/^OUT/, output));
    await promisify(execFile)(program, words, { cwd: folder });
    return {
      bytes: await readFile(join(folder, output)),
      extension,
      recipe: [...from.recipe, `${program} ${command}`],
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
