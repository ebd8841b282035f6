// The two places where the page runs, behind one interface, so that every journey is made in both.
import { _electron, type ElectronApplication, errors, type Page } from 'playwright-core';
import { packagePath } from '../../core/base/package.ts';
import { end, findChromium, findElectron, launchChromium, openDisplay, QUIET_FLAGS, serve } from './browsers.ts';

export interface OpenApp {
  page: Page;
  /** Presses a button that asks for a folder, and answers. */
  chooseFolder: (button: string, folder: string) => Promise<void>;
  close: () => Promise<void>;
}

export interface Host<App extends OpenApp = OpenApp> {
  name: string;
  /** Says so when it is. Under LOOKALIKE_REQUIRE_BROWSERS=1 nothing is skipped, and a missing browser fails. */
  isSkipped: () => boolean;
  open: (library: string, folders?: string[]) => Promise<App>;
}

const WAIT_MS = 60_000;
const ATTACH = { ms: 30_000, tries: 3 };
/** The program of a packaged app, to run the Electron tests on in place of the checkout. */
const PACKAGED_APP = process.env.LOOKALIKE_APP;

function skipsWithout(found: string | undefined, remedy: string): boolean {
  if (found || process.env.LOOKALIKE_REQUIRE_BROWSERS === '1') return false;
  process.stderr.write(`Skipping ${remedy}\n`);
  return true;
}

export const inChromium: Host = {
  name: 'Chromium',
  isSkipped: () => skipsWithout(findChromium(), 'the tests in Chromium: install it, or name it in LOOKALIKE_CHROMIUM.'),
  async open(library, folders) {
    if (!findChromium()) throw new Error('Chromium is required, and was not found.');
    const browser = await launchChromium();
    const { address, server } = await serve(library, folders);
    const page = await browser.newPage({
      viewport: { width: 1280, height: 800 },
      locale: 'en-US',
      reducedMotion: 'reduce',
    });
    page.setDefaultTimeout(WAIT_MS);
    await page.goto(address);
    return {
      page,
      async chooseFolder(button, folder) {
        await page.getByRole('button', { name: button }).click();
        await page.getByRole('textbox', { name: 'Path' }).fill(folder);
        await page.getByRole('button', { name: 'Choose', exact: true }).click();
      },
      close: () => browser.close().finally(() => end(server)),
    };
  },
};

export interface OpenShell extends OpenApp {
  shell: ElectronApplication;
  /** How it was started, for starting another. */
  command: { executablePath: string; args: string[]; env: Record<string, string> };
}

/**
 * A debugger that attaches just as the first page commits is not told of that navigation. The app runs, but Playwright
 * waits for ever. Only that wait is tried again, before a test has done anything.
 */
async function launchElectron(command: OpenShell['command'], tries = ATTACH.tries): Promise<ElectronApplication> {
  try {
    // Playwright turns the sandbox off unless told. An installed app must run with it.
    return await _electron.launch({ ...command, chromiumSandbox: Boolean(PACKAGED_APP), timeout: ATTACH.ms });
  } catch (error) {
    if (!(error instanceof errors.TimeoutError) || tries === 1) throw error;
    process.stderr.write('Playwright did not attach to the window; starting Electron again.\n');
    return launchElectron(command, tries - 1);
  }
}

export const inElectron: Host<OpenShell> = {
  name: 'Electron',
  isSkipped: () =>
    skipsWithout(
      PACKAGED_APP ?? findElectron(),
      'the tests in Electron: they need its binary (`npx install-electron`) and a display or Xvfb.',
    ),
  async open(library, folders = []) {
    const executablePath = PACKAGED_APP ?? findElectron();
    if (!executablePath) throw new Error('Electron and a display are required, and were not found.');
    const display = await openDisplay();
    const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
    const command = {
      executablePath,
      args: [...(PACKAGED_APP ? [] : [packagePath()]), ...QUIET_FLAGS, ...asRoot, '--lang=en-US', ...folders],
      env: {
        ...(process.env as Record<string, string>),
        ...display.environment,
        LOOKALIKE_NODE: PACKAGED_APP ? '' : process.execPath,
        LOOKALIKE_LIBRARY: library,
      },
    };
    const shell = await launchElectron(command).catch(async (error: unknown) => {
      await display.close();
      throw error;
    });
    const page = await shell.firstWindow();
    page.setDefaultTimeout(WAIT_MS);
    await page.emulateMedia({ reducedMotion: 'reduce' });
    return {
      page,
      shell,
      command,
      async chooseFolder(button, folder) {
        // The system's dialog is beyond Playwright's reach, so it alone is stood in for.
        await shell.evaluate(({ dialog }, path) => {
          dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
        }, folder);
        await page.getByRole('button', { name: button }).click();
      },
      close: () => shell.close().finally(display.close),
    };
  },
};
