import { mkdtempSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { filesInPlace, snapshot } from '../support/scratch.ts';
import { drop, goTo, groupOf, seriousFindings, startWitness } from './gestures.ts';
import { type Host, inChromium, inElectron, type OpenApp } from './hosts.ts';
import { CROP, HOSTILE_NAME, writePhotos } from './photos.ts';

// The tests of one host are one sitting: the first adds the library, and each later one leaves it as it found it.
for (const host of [inChromium, inElectron] as Host[]) {
  describe.skipIf(host.isSkipped())(`in ${host.name}`, () => {
    let scratch: string;
    let photos: Awaited<ReturnType<typeof writePhotos>>;
    let app: OpenApp;
    let page: Page;
    const faults: Error[] = [];
    const see = (text: string | RegExp) => page.getByText(text).first().waitFor();
    const button = (name: string) => page.getByRole('button', { name, exact: true });
    const versions = () => page.getByRole('region', { name: 'Versions of this photo' }).getByRole('listitem');
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };

    beforeAll(async () => {
      scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'lookalike-test-')));
      photos = await writePhotos(scratch);
      app = await host.open(join(scratch, 'library'));
      page = app.page.on('pageerror', (error) => faults.push(error));
    });
    afterEach(() => expect(faults.splice(0)).toEqual([]));
    afterAll(async () => {
      await app?.close();
      rmSync(scratch, { recursive: true, force: true });
    });

    test('a first folder is chosen, and its groups appear with each version in words', async () => {
      await see('Find every version of your photos');
      expect(await seriousFindings(page)).toEqual([]);
      await app.chooseFolder('Choose a folder', join(scratch, 'nowhere'));
      await page
        .getByRole('status')
        .getByText(/nowhere/)
        .waitFor();

      await app.chooseFolder('Choose a folder', photos.folder);
      await button('Remove 4 files…').waitFor();
      await see('3 groups');
      await button('Large pictures').click();
      await groupOf(page, 'harbour.jpg').getByText('harbour-crop.jpg').waitFor();
      await groupOf(page, 'harbour.jpg').getByText('4 versions').waitFor();
      const words = await groupOf(page, 'harbour.jpg').getByRole('gridcell').locator('strong').allTextContents();
      expect(words.sort()).toEqual(['Best version', 'Cropped and mirrored', 'Identical file', 'Smaller copy, 40%']);

      await goTo(page, 'Folders');
      await page.getByRole('region', { name: 'Skipped files' }).getByText('The file is empty.').waitFor();
    });

    test('an image that is dragged in finds its original first, apart from similar photos', async () => {
      await drop(page, { files: [photos.query] });
      await versions().first().waitFor();
      expect(await versions().locator('strong').allTextContents()).toEqual(['meadow.jpg']);
      await versions().getByRole('button', { name: '2 files of this photo' }).click();
      expect(await versions().locator('strong').allTextContents()).toEqual(['meadow.jpg', 'meadow-small.jpg']);
      expect(await page.getByRole('region', { name: 'Similar photos' }).innerText()).not.toContain('meadow');
      expect(await seriousFindings(page)).toEqual([]);
    });

    test('a pasted image is searched for, and a drawn box narrows the search to that part', async () => {
      await page.evaluate(
        (bytes) => {
          const clipboardData = new DataTransfer();
          clipboardData.items.add(new File([new Uint8Array(bytes)], 'pasted.jpg'));
          document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
        },
        [...readFileSync(join(photos.folder, 'Camera/hills.jpg'))],
      );
      await versions().filter({ hasText: 'hills.jpg' }).getByText('Identical file').waitFor();

      const picture = page.getByRole('img', { name: 'pasted.jpg' });
      const { x, y, width, height } = await picture.evaluate((image) => image.getBoundingClientRect().toJSON());
      const asked = page.waitForRequest(/searchImage.*region/);
      await page.mouse.move(x + width * 0.75, y + height * 0.5);
      await page.mouse.down();
      await page.mouse.move(x + width * 0.25, y + height + 30);
      await page.mouse.up();
      const { region } = JSON.parse(new URL((await asked).url()).searchParams.get('query') ?? '');
      const near = (value: number) => expect.closeTo(value, 1);
      expect(region).toEqual({ x: near(0.25), y: near(0.5), width: near(0.5), height: near(0.5) });
      await versions().filter({ hasText: 'hills.jpg' }).waitFor();
    });

    test('a dropped file that is no picture gets a sentence', async () => {
      await drop(page, { files: [join(photos.folder, 'Shared/empty.jpg')] });
      await see(/Cannot search by this image/);
    });

    test('a mirrored crop is laid on the part of its original that it came from, and zooms with it', async () => {
      await goTo(page, 'Duplicates');
      await groupOf(page, 'harbour.jpg').getByText('harbour-crop.jpg').click();
      const boxOf = (name: string) =>
        page.getByRole('img', { name, exact: true }).evaluate((image) => {
          const [own, pane] = [image, image.closest('.pane') ?? image].map((element) =>
            element.getBoundingClientRect(),
          );
          return { x: own.x - pane.x, y: own.y - pane.y, width: own.width };
        });
      const widths: number[] = [];
      for (const key of ['1', '+']) {
        await press(key);
        const [whole, part] = [await boxOf('harbour.jpg'), await boxOf('harbour-crop.jpg')];
        const inPixels = [part.x - whole.x, part.y - whole.y, part.width].map((length) => (length * 900) / whole.width);
        expect(inPixels).toEqual([CROP.left, CROP.top, CROP.width].map((value) => expect.closeTo(value, -1)));
        widths.push(whole.width);
      }
      expect(widths[1] / widths[0]).toBeCloseTo(1.5);
      await page.getByRole('img', { name: 'The part that the other version shows' }).waitFor();
      expect(await page.getByRole('row', { name: /Dimensions/ }).innerText()).toMatch(/900 × 600.*540 × 420/s);
      expect(await seriousFindings(page)).toEqual([]);

      await press('2');
      await page.getByRole('slider').press('ArrowRight');
      await page.locator('[role=slider][aria-valuenow="54"]').waitFor();
      await press('3');
      await see(/No visible difference|^(Under )?0\.\d% of the overlap/);
      await press('a');
      await see(/^\d\d% of the overlap differs/);
      await press('a', '1', 'Escape');
    });

    test('a review, a clean-up and their undoing need only the keyboard', async () => {
      const before = snapshot(photos.folder);
      const [first, second] = [groupOf(page, 'harbour.jpg'), groupOf(page, 'meadow.jpg')];
      await press('Home', 'Space');
      await button('Remove 3 files…').waitFor();
      expect(await first.getByRole('checkbox', { name: 'harbour-backup.jpg' }).isChecked()).toBe(false);

      await press('ArrowDown', 'Enter');
      await page.getByRole('img', { name: 'meadow-small.jpg', exact: true }).waitFor();
      await press('k');
      await page.getByRole('dialog').getByText('You chose it.').waitFor();
      await press('ControlOrMeta+z');
      await page.getByRole('dialog').getByText('Smaller copy, 50%').waitFor();
      await press('Escape');
      await second.waitFor();
      await press('n');
      await see('2 groups');
      await press('ControlOrMeta+z');
      await see('3 groups');

      await press('ControlOrMeta+Enter');
      await page.getByRole('dialog', { name: 'Remove 3 files from 3 groups?' }).waitFor();
      expect(await seriousFindings(page)).toEqual([]);
      expect(snapshot(photos.folder)).toEqual(before);
      await press('Enter');
      await see('Removed 3 files');
      const left = filesInPlace(join(photos.folder, 'Shared'));
      expect(left).toEqual(['empty.jpg', 'harbour-backup.jpg', 'harbour-crop.jpg']);

      await press('ControlOrMeta+z');
      await see('Put back 3 files');
      expect(snapshot(photos.folder)).toEqual(before);
      await button('Remove 3 files…').waitFor();
    });

    test('a rule selects, and one file of a batch is put back from Removed', async () => {
      await button('Tick').click();
      await page.getByRole('menuitem', { name: 'Only identical files' }).click();
      await button('Remove 1 file…').waitFor();
      await button('Tick').click();
      await page.getByRole('menuitem', { name: 'All suggestions' }).click();
      await button('Remove 4 files…').waitFor();

      await groupOf(page, 'harbour.jpg')
        .getByRole('button', { name: /^Remove \d/ })
        .click();
      await goTo(page, 'Removed');
      await button('Put back harbour-small.jpg').waitFor();
      expect(await seriousFindings(page)).toEqual([]);
      await button('Put back harbour-small.jpg').click();
      await see('Put back 1 file');
      expect(filesInPlace(photos.folder).filter((name) => name.includes('harbour-'))).toEqual([
        'Shared/harbour-crop.jpg',
        'Shared/harbour-small.jpg',
      ]);
      await button('Put all back').click();
      await see('Nothing is removed');
    });

    test('Compare skips no group when a decision reorders the list under it', async () => {
      const shown = (name: string) => page.getByRole('dialog').getByRole('img', { name, exact: true }).waitFor();
      await goTo(page, 'Duplicates');
      await button('Remove 4 files…').waitFor();
      await groupOf(page, 'harbour.jpg').getByText('harbour-backup.jpg').click();
      await press('r');
      await shown('meadow.jpg');
      await press('k');
      await page.getByRole('dialog').getByText('You chose it.').waitFor();
      await page.locator('[aria-rowindex="1"]').getByText('street.jpg').first().waitFor();
      await press('ArrowDown');
      await shown('street.jpg');
      await press('Escape', 'ControlOrMeta+z', 'ControlOrMeta+z');
      await button('Remove 4 files…').waitFor();
    });

    test('emptying asks first, and refuses the last copy of a photo and offers it back', async () => {
      const [keeper, away] = [join(photos.folder, 'Camera/meadow.jpg'), join(scratch, 'meadow.jpg')];
      await groupOf(page, 'meadow.jpg')
        .getByRole('button', { name: /^Remove \d/ })
        .click();
      await see('Removed 1 file');
      renameSync(keeper, away);
      await goTo(page, 'Removed');
      await button('Move to trash…').click();
      await button('Move to trash').click();
      await page
        .getByRole('dialog', { name: '1 file stayed in Removed' })
        .getByText('meadow-small.jpg')
        .first()
        .waitFor();
      await button('Put back').click();
      await see('Nothing is removed');
      expect(filesInPlace(photos.folder)).toContain('Shared/meadow-small.jpg');
      renameSync(away, keeper);
    });

    test('a protected folder takes its copies out of the selection, and says why', async () => {
      await goTo(page, 'Folders');
      await app.chooseFolder('Protect a folder', join(photos.folder, 'Shared'));
      await goTo(page, 'Duplicates');
      await groupOf(page, 'street.jpg').getByText('It is in a protected folder.').waitFor();
      await press('ControlOrMeta+z');
      await button('Remove 4 files…').waitFor();
    });

    test('a preferred folder decides between identical files', async () => {
      await goTo(page, 'Settings');
      await app.chooseFolder('Add a folder', join(photos.folder, 'Shared'));
      await goTo(page, 'Duplicates');
      await groupOf(page, 'harbour-backup.jpg').waitFor();
      await goTo(page, 'Settings');
      await button('Stop preferring Shared').click();
      await goTo(page, 'Duplicates');
      await groupOf(page, 'harbour.jpg').waitFor();
    });

    test('a photo that was marked as not a duplicate is listed, and can be returned', async () => {
      await groupOf(page, 'meadow.jpg').getByText('meadow-small.jpg').click({ button: 'right' });
      await page.getByRole('menuitem', { name: 'Not a duplicate' }).click();
      await see('2 groups');
      await button('More').click();
      await page.getByRole('menuitem', { name: 'Marked as not duplicates' }).click();
      await button('Return to group').click();
      await button('Done').click();
      await see('3 groups');
    });

    test('an excluded folder leaves the library until that is taken back', async () => {
      await goTo(page, 'Folders');
      await app.chooseFolder('Exclude a folder', join(photos.folder, 'Shared'));
      await see('5 photos in 1 folder');
      await button('Stop excluding Shared').click();
      await goTo(page, 'Duplicates');
      await button('Remove 4 files…').waitFor();
    });

    test('a name full of markup is only ever text', async () => {
      await goTo(page, 'Duplicates');
      await groupOf(page, 'street.jpg').getByText(HOSTILE_NAME).click();
      await page.getByRole('dialog').getByRole('cell', { name: HOSTILE_NAME }).waitFor();
      await press('Escape');
      await goTo(page, 'Library');
      await page.getByRole('gridcell', { name: HOSTILE_NAME }).click();
      await page.getByRole('heading', { name: HOSTILE_NAME }).waitFor();
      expect(await page.locator('img[src="x"], b').count()).toBe(0);
      expect(await page.title()).toBe('Lookalike');
      expect(await seriousFindings(page)).toEqual([]);
      await press('f');
      await versions().filter({ hasText: 'street.jpg' }).waitFor();
    });

    test('a dropped web address is neither fetched nor gone to', async () => {
      const { address, asked } = await startWitness();
      const [home, url] = [page.url(), `${address}/photo.jpg`];
      const items = Object.entries({ 'text/uri-list': url, 'text/plain': url, 'text/html': `<img src="${url}">` });
      await drop(page, { items: items.map(([mimeType, data]) => ({ mimeType, data })) });
      await see('never fetches a web address');
      await fetch(`${address}/ours`);
      expect(asked).toEqual(['/ours']);
      expect([page.url(), page.context().pages().length]).toEqual([home, 1]);
    });

    test('the content policy stops inline scripts and requests to anywhere else', async () => {
      const { address, asked } = await startWitness();
      const outcomes = await page.evaluate(async (url) => {
        document.head.append(Object.assign(document.createElement('script'), { textContent: 'document.title = 1' }));
        const attempts = await Promise.allSettled([fetch(url), Object.assign(new Image(), { src: url }).decode()]);
        return [document.title, ...attempts.map(({ status }) => status)];
      }, address);
      expect(outcomes).toEqual(['Lookalike', 'rejected', 'rejected']);
      expect(asked).toEqual([]);
    });

    test('axe-core finds nothing serious on the remaining screens', async () => {
      const loaded = {
        Library: '[role=gridcell] img',
        Duplicates: '.tick',
        'Bursts and retakes': '.placeholder h2',
        Folders: '.virtual .row p',
        Settings: 'summary',
      };
      for (const [screen, sign] of Object.entries(loaded)) {
        await goTo(page, screen);
        await page.locator(sign).first().waitFor();
        expect(await seriousFindings(page), screen).toEqual([]);
      }
      await press('?');
      await page.getByRole('region', { name: 'Keyboard shortcuts' }).waitFor();
      expect(await seriousFindings(page)).toEqual([]);
      await press('Escape');
    });

    // The shell's own tests kill its engine; a browser has nobody to restart one, so its requests are cut off.
    if (host === inChromium)
      test('a screen says when the engine is away, and recovers by itself', async () => {
        await goTo(page, 'Duplicates');
        await page.route('**/api/*', (route) => route.abort());
        await see('Waiting for the engine');
        await button('Edits').click();
        await see('That did not work');
        await page.unrouteAll();
        await groupOf(page, 'harbour.jpg').waitFor();
        expect(await page.getByRole('row').count()).toBe(1);
      });
  });
}
