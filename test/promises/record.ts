// Made library-0.1.0.zip and surface-0.1.0.txt: `node test/promises/record.ts CHECKOUT`, where CHECKOUT is commit
// 220060e, built. They record that release, so they are never made again to get a test to pass.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { zipSync } from 'fflate';
import sharp from 'sharp';
import { drawPicture } from '../../core/imaging/drawn.ts';
import { ARCHIVE, MADE_IN, MODIFIED } from '../support/released-library.ts';
import { SURFACE, surfaceOf } from './surface.ts';

const checkout = resolve(process.argv[2]);
// That release would let onnxruntime report to its maker.
process.env.ORT_DISABLE_TELEMETRY = '1';

function withComment(jpeg: Buffer): Buffer {
  const text = Buffer.from('Our first summer by the sea');
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.of(0xff, 0xfe, 0, text.length + 2), text, jpeg.subarray(2)]);
}
const smaller = (jpeg: Buffer) => sharp(jpeg).resize(280).jpeg({ quality: 75 }).toBuffer();
const commented = async (jpeg: Buffer) => withComment(await smaller(jpeg));
const identical = (jpeg: Buffer) => jpeg;
const cropped = (jpeg: Buffer) => sharp(jpeg).extract({ left: 50, top: 40, width: 300, height: 220 }).toBuffer();

/** Each folder has a `photo.jpg`, and a `photo copy.jpg` that is made from it in this way. */
const COPIES = {
  'held-plain': smaller,
  'held-comment': commented,
  'suggested-plain': smaller,
  'suggested-comment': commented,
  'suggested-identical': identical,
  keeper: identical,
  dismissed: smaller,
  unselected: identical,
  protected: smaller,
  edit: cropped,
};

const at = (...names: string[]) => join(MADE_IN, 'photos', ...names);
const everyFile = () =>
  readdirSync(MADE_IN, { recursive: true }).filter((name) => statSync(join(MADE_IN, name)).isFile());

mkdirSync(MADE_IN);
for (const [seed, [folder, copyOf]] of Object.entries(COPIES).entries()) {
  const photo = await drawPicture(seed + 1, 400, 300);
  mkdirSync(at(folder), { recursive: true });
  writeFileSync(at(folder, 'photo.jpg'), photo);
  writeFileSync(at(folder, 'photo copy.jpg'), await copyOf(photo));
}
writeFileSync(at('empty.jpg'), '');
for (const name of everyFile()) utimesSync(join(MADE_IN, name), MODIFIED, MODIFIED);

const { Library } = await import(join(checkout, 'dist/core/engine/library.js'));
const library = await Library.open(join(MADE_IN, 'library'));
const copyIn = (folder: string) => library.context.catalogue.files.at(at(folder, 'photo copy.jpg')).id;
await library.scan({ folders: [at()] });
await library.chooseKeeper(copyIn('keeper'));
await library.dismiss(copyIn('dismissed'));
library.select([copyIn('unselected')], false);
await library.setFolderRule('protected', at('protected'), true);
console.log(await library.clean({ photos: [copyIn('held-plain'), copyIn('held-comment')] }), await library.planClean());
await library.close();

writeFileSync(
  ARCHIVE,
  zipSync(Object.fromEntries(everyFile().map((name) => [name, readFileSync(join(MADE_IN, name))]))),
);
rmSync(MADE_IN, { recursive: true });
writeFileSync(SURFACE, `${(await surfaceOf(checkout)).join('\n')}\n`);
