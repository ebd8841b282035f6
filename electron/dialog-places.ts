// Where dialogs open. Left to itself, Electron opens every one in Downloads.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';

/** Beside the folder that was chosen last, where the next usually lies; at first in the first of `usual` that exists. */
export function startingFolder(lastChosen: string | undefined, usual: (() => string)[]): string | undefined {
  if (lastChosen && existsSync(dirname(lastChosen))) return dirname(lastChosen);
  for (const place of usual) {
    try {
      if (existsSync(place())) return place();
    } catch {
      // Electron throws for a folder that Windows has redirected to a drive that is away.
    }
  }
  return undefined;
}
