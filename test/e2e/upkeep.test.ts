import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { snapshot } from '../support/scratch.ts';
import { goTo, groupOf } from './gestures.ts';
import { inChromium, type OpenApp } from './hosts.ts';
import { writePhotos } from './photos.ts';

/** A drive in memory, which has no trash. */
const NO_TRASH = '/dev/shm';
const hasDriveWithoutTrash = process.platform === 'linux' && existsSync(NO_TRASH);

// One sitting, of the changes that cannot be undone.
describe.skipIf(inChromium.isSkipped())('looking after a library', () => {
  const [library, drive] = [tmpdir(), hasDriveWithoutTrash ? NO_TRASH : tmpdir()];
  const scratch: string[] = [];
  let folder: string;
  let app: OpenApp;
  let page: Page;
  const see = (text: string | RegExp) => page.getByText(text).first().waitFor();
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const status = () =>
    page.evaluate(async () =>
      (await fetch('/api/status', { method: 'POST', headers: { 'content-type': 'application/json' } })).json(),
    );
  const idle = () => page.locator('button:enabled', { hasText: 'Retrain' }).waitFor();

  beforeAll(async () => {
    scratch.push(...[library, drive].map((place) => realpathSync.native(mkdtempSync(join(place, 'lookalike-test-')))));
    ({ folder } = await writePhotos(scratch[1]));
    app = await inChromium.open(scratch[0], [folder]);
    page = app.page;
    await goTo(page, 'Duplicates');
    await button('Hold 4 files…').waitFor();
  });
  afterAll(async () => {
    await app?.close();
    for (const place of scratch) rmSync(place, { recursive: true, force: true });
  });

  test('retraining a small library says why nothing changed', async () => {
    await goTo(page, 'Settings');
    await button('Retrain').click();
    await see(/Training needs 1,000 different photos and this library has 9/);
  });

  test('another model, on an accelerator or else the processor, finds the same groups and keeps a decision', async () => {
    await goTo(page, 'Duplicates');
    await page.getByRole('checkbox', { name: 'meadow-small.jpg' }).click();
    await button('Hold 3 files…').waitFor();

    await goTo(page, 'Settings');
    await page.getByRole('checkbox', { name: /graphics card/ }).click();
    await page.getByRole('checkbox', { name: /graphics card/, checked: true }).waitFor();
    await page.getByRole('radio', { name: /^sscd\s/ }).click();
    await button('Change model').click();
    await expect.poll(status, { timeout: 60_000 }).toMatchObject({ model: 'sscd', codes: { treePq: 10 } });
    await idle();
    if (process.platform === 'linux')
      await page
        .getByRole('alert')
        .getByText(/so the CPU does/)
        .waitFor();

    await goTo(page, 'Duplicates');
    await see('3 groups');
    await button('Hold 3 files…').waitFor();
  });

  test.runIf(hasDriveWithoutTrash)('without a trash, files are deleted only after a second question', async () => {
    const names = () => readdirSync(scratch[1], { recursive: true }).filter((name) => /harbour-small/.test(name));
    await groupOf(page, 'harbour.jpg').getByRole('button', { name: 'Hold selected' }).click();
    await goTo(page, 'Held');
    const answer = async (choice: string) => {
      await button('Move to trash…').click();
      await button('Move to trash').click();
      await page.getByRole('dialog', { name: 'This drive has no trash' }).waitFor();
      await page.getByRole('dialog', { name: 'This drive has no trash' }).getByRole('button', { name: choice }).click();
    };
    await answer('Cancel');
    expect(names()).toHaveLength(1);
    await answer('Delete for good');
    await see('Nothing is held');
    expect(names()).toEqual([]);
    expect(existsSync(join(folder, 'Camera/harbour.jpg'))).toBe(true);
  });

  test('a folder that is removed leaves the library, and its files stay', async () => {
    const before = snapshot(folder);
    await goTo(page, 'Folders');
    await button('Remove Photos from the library').click();
    await button('Remove').click();
    await see('Removed Photos from the library');
    expect(await status()).toMatchObject({
      photos: 0,
      folders: [],
    });
    expect(snapshot(folder)).toEqual(before);
  });
});
