// Detail that one picture has and another lacks, whatever the codec.
//
// Codecs drop faint texture and keep strong edges as they are. They invent no texture where there was none. A filter
// that sharpens or blurs, by contrast, changes the strong edges most.
import { frequencyOf } from './blocks.ts';
import type { Spectrum } from './rounding.ts';

/** Levels. Rounding pixels to whole levels twice can do this much to a coefficient. */
const FAINT = 1.5;

/** The share of this picture's coefficients that stand clear of its own rounding, and of which the other has under half. */
export function textureMissing(own: Spectrum, other: Spectrum, lowest = 1): number {
  let [missing, count] = [0, 0];
  for (let at = 0; at < own.values.length; at++) {
    const least = Math.abs(own.values[at]) - (own.steps?.[at & 63] ?? 0) / 2;
    if ((at & 63) === 0 || least < FAINT) continue;
    count++;
    if (frequencyOf(at) >= lowest && least > 2 * Math.abs(other.values[at]) + FAINT) missing++;
  }
  return missing / Math.max(100, count);
}

/** Squared levels, which keep a flat block from deciding. */
const FLAT = 10;

/**
 * The energy that a picture lacks beside another, as a share of their difference, from frequency `lowest` to `highest`.
 * It is 1 if it only dropped some of the other's texture, and −1 if it only added noise. Faint blocks count as much as
 * busy ones.
 */
export function energyLost(own: Float32Array, other: Float32Array, lowest = 1, highest = 7): number {
  let [lost, apart] = [0, 0];
  for (let start = 0; start < own.length; start += 64) {
    let [ofOwn, ofOther, between] = [0, 0, 0];
    for (let at = start; at < start + 64; at++) {
      if (frequencyOf(at) < lowest || frequencyOf(at) > highest) continue;
      ofOwn += own[at] ** 2;
      ofOther += other[at] ** 2;
      between += (own[at] - other[at]) ** 2;
    }
    const weight = 1 / (ofOwn + ofOther + 4 * between + FLAT);
    lost += weight * (ofOther - ofOwn);
    apart += weight * between;
  }
  return lost / apart;
}

export interface Estimate {
  value: number;
  /** Its standard error. */
  error: number;
}

/** The root of the mean squared difference, for each of the 64 frequencies. */
function noiseOf(one: Float32Array, other: Float32Array): Float32Array {
  const sums = new Float32Array(64);
  for (let at = 0; at < one.length; at++) sums[at & 63] += (one[at] - other[at]) ** 2;
  return sums.map((sum) => Math.sqrt((64 * sum) / one.length));
}

/** Pairs of frequencies: about a quarter of a cycle for each pixel, where codecs still keep edges, and about a third. */
const BANDS = { middling: 3, high: 5 };

/** Along one axis, where filters are alike whichever way they work. */
function isIn(band: keyof typeof BANDS, at: number): boolean {
  const above = frequencyOf(at) - BANDS[band];
  return (above === 0 || above === 1) && Math.min(at & 7, (at >> 3) & 7) <= 2;
}

/** Squared steps: as much as three coefficients that barely survive. */
const DOUBT = 3;

/** How much of a band a filter has left. Near 1 where too little of it survives rounding to tell. */
export function filterGain(
  filtered: Float32Array,
  plain: Float32Array,
  steps: Spectrum['steps'],
  band: keyof typeof BANDS,
): number {
  let [shared, energy] = [DOUBT, DOUBT];
  for (let at = 0; at < plain.length; at++) {
    const step = Math.max(FAINT, steps?.[at & 63] ?? 0);
    if (!isIn(band, at) || Math.abs(plain[at]) < step) continue;
    shared += (filtered[at] * plain[at]) / step ** 2;
    energy += (plain[at] / step) ** 2;
  }
  return shared / energy;
}

/** How strong this picture's edges are beside the other's. */
export function edgeGain(own: Spectrum, other: Spectrum): Estimate {
  const noise = noiseOf(own.values, other.values);
  let [ofOwn, ofOther, scatter, count] = [0, 0, 0, 0];
  for (let at = 0; at < own.values.length; at++) {
    if (!isIn('middling', at)) continue;
    const mean = (own.values[at] + other.values[at]) / 2;
    const step = Math.max(own.steps?.[at & 63] ?? 0, other.steps?.[at & 63] ?? 0);
    if (Math.abs(mean) < Math.max(2 * FAINT, 1.5 * step, 3 * noise[at & 63])) continue;
    ofOwn += own.values[at] * mean;
    ofOther += other.values[at] * mean;
    scatter += ((own.values[at] - other.values[at]) * mean) ** 2;
    count++;
  }
  if (count < 8) return { value: 1, error: Number.POSITIVE_INFINITY };
  return { value: ofOwn / ofOther, error: Math.sqrt(scatter) / Math.max(ofOwn, ofOther) };
}
