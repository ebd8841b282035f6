// macOS's own way into the Trash, for when its privacy rules refuse ours. NSFileManager needs no permission from the
// user, unlike Finder, and where a drive has no trash it fails and does not delete.
import { execFile } from 'node:child_process';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { mayBeShare } from '../../base/drives.ts';
import { statIfThere, statOf } from '../../library/disk.ts';
import { foldersFromTop } from '../../library/online.ts';

/** The path is an argument, never a part of the script. It asks for no results, which are reported to crash osascript. */
const SCRIPT = `function run([path]) {
  ObjC.import('Foundation');
  $.NSFileManager.defaultManager.trashItemAtURLResultingItemURLError($.NSURL.fileURLWithPath(path), null, null);
}`;

/** The home folder's drive has one, and so has a local drive on which Finder made `.Trashes`. */
async function knownTrash(folder: string): Promise<string | null> {
  if (mayBeShare(folder, 'darwin')) return null;
  if ((await statOf(homedir())).dev === (await statOf(folder)).dev) return join(homedir(), '.Trash');
  const trashes = join((await foldersFromTop(folder))[0], '.Trashes');
  return (await statIfThere(trashes))?.isDirectory() ? trashes : null;
}

/** The trash that the file is now in, or null if it is where it was. */
export async function trashThroughMacos(file: string): Promise<string | null> {
  const trash = await knownTrash(dirname(file));
  if (!trash) return null;
  await promisify(execFile)('/usr/bin/osascript', ['-l', 'JavaScript', '-e', SCRIPT, file]).catch(() => {});
  // The disk decides, since the script may fail after the move.
  return (await statIfThere(file)) ? null : trash;
}
