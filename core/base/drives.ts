// Drives that do not behave like a local disk.
import { execFileSync } from 'node:child_process';
import { realpathSync, statfsSync } from 'node:fs';
import { resolve } from 'node:path';
import { errorCode } from './errors.ts';
import { diskPath } from './paths.ts';

/** What Linux's `statfs` calls them. FUSE may be local too, but sshfs, rclone and GVfs look just the same. */
const REMOTE_TYPES = new Set(
  Object.values({
    nfs: 0x6969,
    smb: 0x517b,
    cifs: 0xff534d42,
    smb2: 0xfe534d42,
    fuse: 0x65735546,
    plan9: 0x01021997,
    ceph: 0x00c36400,
    coda: 0x73757245,
    afs: 0x6b414653,
    openAfs: 0x5346414f,
    lustre: 0x0bd00bd0,
    gpfs: 0x47504653,
    gfs2: 0x01161970,
    ocfs2: 0x7461636f,
    virtualBox: 0x786f4256,
  }),
);

/**
 * Whether the system's `realpath` failed for the drive's sake, and not the path's. Windows cannot name a drive that its
 * mount manager does not know, as with rclone and many RAM disks.
 */
export function isUnnamedDrive(error: unknown): boolean {
  return ['EISDIR', 'UNKNOWN', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(errorCode(error) ?? '');
}

/** Follows links one by one, which works on any drive but leaves the letter case as it was given. */
export function followLinks(path: string): string {
  return realpathSync(resolve(path)).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

export function realPathSync(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (isUnnamedDrive(error)) return followLinks(path);
    throw error;
  }
}

/** `table` is what `mount` prints on macOS, in lines such as `/dev/disk3s5 on /Volumes/Photos (apfs, local)`. */
function isMountedLocally(folder: string, table: string): boolean {
  const mounts = [...table.matchAll(/^.+? on (\/.*) \((.*)\)$/gm)]
    .map(([, point, flags]) => ({ point: point.replace(/\/?$/, '/'), flags: flags.split(', ') }))
    .filter(({ point }) => `${folder}/`.startsWith(point));
  const [nearest] = mounts.sort((a, b) => b.point.length - a.point.length);
  return nearest?.flags.includes('local') ?? false;
}

/** False only for a folder that is known to be on a disk of this machine. */
export function mayBeShare(folder: string, platform: NodeJS.Platform = process.platform): boolean {
  try {
    // A drive letter that stands for a share resolves to `\\server\share`.
    if (platform === 'win32') return realpathSync.native(folder).startsWith('\\\\');
    if (platform === 'darwin')
      return !isMountedLocally(realpathSync.native(folder), execFileSync('/sbin/mount', { encoding: 'utf8' }));
    return REMOTE_TYPES.has(statfsSync(diskPath(folder)).type >>> 0);
  } catch {
    return true;
  }
}
