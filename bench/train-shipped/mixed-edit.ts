// What the catalyzer learns from: several edits at once. Single ones are mostly too easy to teach it anything.
import type { Raster } from '../../core/base/picture.ts';
import type { Random } from '../../core/base/random.ts';
import { THUMBNAIL } from '../../core/describe/describe-picture.ts';
import { renderPicture } from '../../core/imaging/decode.ts';
import { type EditName, editPixels } from '../../core/imaging/edits.ts';
import { encodeJpeg, resample } from '../../core/imaging/raster.ts';

type Chances = Partial<Record<EditName, number>>;

const FRAMING: Chances = {
  'crop-light': 0.1,
  'crop-heavy': 0.3,
  fragment: 0.4,
  'crop-square': 0.03,
  straighten: 0.05,
};
/** At most one edit of each is made, in this order. */
const FINISHES: Chances[] = [
  { mirror: 0.2 },
  { 'quarter-turn': 0.15 },
  { colour: 0.25, monochrome: 0.12 },
  { caption: 0.15 },
  { border: 0.02 },
];
const RECOMPRESSED = 0.25;
/** After the framing, a picture is squashed to a side in this range, near the network's, which makes the rest quick. */
const SIDES = [104, 160] as const;

function draw(chances: Chances, random: Random): EditName | undefined {
  let rest = random.next();
  return (Object.keys(chances) as EditName[]).find((name) => {
    rest -= chances[name] ?? 0;
    return rest < 0;
  });
}

export async function mixedEdit(original: Raster, random: Random): Promise<Raster> {
  const maybe = async (picture: Raster, chances: Chances): Promise<Raster> => {
    const name = draw(chances, random);
    return name ? editPixels(picture, name, random) : picture;
  };
  const framed = await maybe(original, FRAMING);
  const side = Math.round(random.between(...SIDES));
  let picture = resample(framed, side, side);
  for (const chances of FINISHES) picture = await maybe(picture, chances);
  if (random.next() >= RECOMPRESSED) return picture;
  return renderPicture(await encodeJpeg(picture, { side, quality: Math.round(random.between(45, 95)) }), side);
}

/** Cropped, recoloured, captioned and coarsely saved, which chance would seldom bring together. */
export async function repost(original: Raster, random: Random): Promise<Raster> {
  const { side } = THUMBNAIL;
  const picture = await editPixels(original, 'repost', random);
  return renderPicture(await encodeJpeg(picture, { side, quality: Math.round(random.between(25, 55)) }), side);
}
