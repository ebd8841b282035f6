// What can be asked for from anywhere: by a key, or by the shell's menu.
import { useEffect } from 'react';
import { useKeys } from '../controls/keys.ts';
import { pictureAttempt } from '../controls/Thumbnail.tsx';
import { cache } from '../engine/queries.ts';
import { askForFolders, scan } from '../folders/changes.ts';
import { showHelp } from '../help/Help.tsx';
import { pickImage } from '../search/query.ts';
import { type Command, shell } from '../shell/bridge.ts';
import { redoLastStep, undoLastStep } from '../state/history.ts';
import { screen } from '../state/screen.ts';
import { SCREENS } from '../state/screen-names.ts';
import { say } from '../state/toast.ts';

function recover(): void {
  pictureAttempt.set(pictureAttempt.get() + 1);
  void cache.invalidateQueries();
  say('The engine stopped and was started again');
}

const ACTIONS: Partial<Record<Command, () => unknown>> = {
  'add-folder': askForFolders,
  rescan: () => scan(),
  'pick-image': pickImage,
  undo: undoLastStep,
  redo: redoLastStep,
  help: () => showHelp('guide'),
  shortcuts: () => showHelp('shortcuts'),
  about: () => showHelp('about'),
  ...Object.fromEntries(SCREENS.map((name) => [`show-${name}`, () => screen.set(name)])),
};

export function useCommands(): void {
  useKeys(null, {
    'Mod+z': ACTIONS.undo,
    'Mod+Shift+z': ACTIONS.redo,
    'Mod+y': ACTIONS.redo,
    F1: ACTIONS.help,
    'Mod+o': ACTIONS['add-folder'],
    'Mod+f': ACTIONS['pick-image'],
    '?': ACTIONS.shortcuts,
    // A browser keeps Ctrl with a digit for its tabs, so Alt does as well.
    ...Object.fromEntries(
      SCREENS.flatMap((name, at) => ['Mod', 'Alt'].map((key) => [`${key}+${at + 1}`, ACTIONS[`show-${name}`]])),
    ),
  });
  useEffect(
    () =>
      shell?.onCommand((command) => {
        if (command === 'engine-restarted') recover();
        else if (!document.querySelector('dialog[open]')) ACTIONS[command]?.();
      }),
    [],
  );
}
