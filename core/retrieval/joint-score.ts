// How alike two pictures are, by both of their cosines. Chosen on Caltech 101 and the scenes; see docs/figures.md.

/** Unrelated photos reach this copy cosine all the time. Below it, it would only blur the order of the subjects. */
const TELLING_COPY_COSINE = 0.5;

/** At most 1. A cosine is missing where one of the two pictures is not yet described in that space. */
export function jointScore(copy: number | undefined, subject: number | undefined): number {
  // Copy cosines run much higher than those of subjects, and their cube is on about the same scale.
  if (subject === undefined) return (copy ?? 0) ** 3;
  return (subject + Math.max(0, (copy ?? 0) - TELLING_COPY_COSINE)) / (2 - TELLING_COPY_COSINE);
}
