// Whether a folder is on a drive that is unplugged, formatted or lost as one. A wrong yes only makes a check stricter.
import { readFile, statfs } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { diskPath } from '../base/paths.ts';
import { realPath, statIfThere, statOf } from '../library/disk.ts';
import { foldersFromTop } from '../library/online.ts';

export interface DriveSigns {
  platform: NodeJS.Platform;
  /** Where it is mounted. */
  top: string;
  /** The system, the user's home or the temporary folder is on it. */
  isSystems: boolean;
  /** It has a camera's folder at its top. */
  hasDcim: boolean;
  /** Linux's number for the kind of file system. */
  fileSystem: number | null;
  /** What Linux says of the whole disk: its place under /sys, and whether its medium can be taken out. */
  disk: { path: string; isEjectable: boolean } | null;
}

/** FAT and exFAT, from the kernel's magic.h. */
const CARD_FILE_SYSTEMS = [0x4d44, 0x2011bab0];
const DESKTOP_MOUNTS = /^\/(media|run\/media|Volumes)\/|^\/run\/user\/\d+\/gvfs/;
const PLUGGED_IN = /\/(usb\d+|mmc_host|memstick_host|loop\d+)(\/|$)/;

export function isRemovable({ platform, top, isSystems, hasDcim, fileSystem, disk }: DriveSigns): boolean {
  if (isSystems) return false;
  // Node cannot ask Windows what a drive letter stands for.
  if (hasDcim || (platform === 'win32' ? !top.startsWith('\\\\') : DESKTOP_MOUNTS.test(top))) return true;
  if (platform === 'linux' && CARD_FILE_SYSTEMS.includes(fileSystem ?? 0)) return true;
  return disk !== null && (disk.isEjectable || PLUGGED_IN.test(disk.path));
}

async function diskOf(device: bigint): Promise<DriveSigns['disk']> {
  const [major, minor] = [(device >> 8n) & 0xfffn, (device & 0xffn) | ((device >> 12n) & 0xfff00n)];
  const found = process.platform === 'linux' && (await realPath(`/sys/dev/block/${major}:${minor}`).catch(() => null));
  if (!found) return null;
  const path = (await statIfThere(join(found, 'partition'))) ? dirname(found) : found;
  return { path, isEjectable: (await readFile(join(path, 'removable'), 'utf8').catch(() => '')).trim() === '1' };
}

async function signsOf(folder: string, device: bigint): Promise<DriveSigns> {
  const [top] = await foldersFromTop(folder);
  const own = [homedir(), tmpdir(), '/'].map((path) => realPath(path).then(statOf, () => null));
  return {
    platform: process.platform,
    top,
    isSystems: (await Promise.all(own)).some((stats) => stats?.dev === device),
    hasDcim: Boolean(await statIfThere(join(top, 'DCIM')).catch(() => null)),
    fileSystem: (await statfs(diskPath(top)).catch(() => null))?.type ?? null,
    disk: await diskOf(device),
  };
}

/** Equal for two partitions of one disk, where the system tells. */
export async function driveOf(device: bigint): Promise<string> {
  return (await diskOf(device))?.path ?? String(device);
}

/** Of a canonical folder on this device. One that cannot be looked at is taken to be. */
export function isOnRemovableDrive(folder: string, device: bigint): Promise<boolean> {
  return signsOf(folder, device).then(isRemovable, () => true);
}
