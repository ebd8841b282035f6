import type { Holding } from '../../cleanup/holding.ts';
import type { Catalogue } from '../../store/catalogue.ts';

/** Drops the pictures that neither a file of the library nor a held one has. */
export async function forgetUnusedPictures({ pictures }: Catalogue, holding: Holding): Promise<void> {
  const batches = (await holding.batches()).map(({ id }) => id);
  // A scan beside a clean-up misses its files before the clean-up has said that they are held.
  const latest = batches.length > 0 && pictures.anyUnused() ? await holding.files(batches[0]) : [];
  for (const { hash } of latest) {
    const picture = hash && pictures.sizeWithHash(hash);
    if (picture) pictures.keepWhileHeld(picture.id, batches[0]);
  }
  pictures.dropUnused(batches);
}
