import { expect, it } from 'vitest';
import { isOneExposure } from '../../../core/match/compare/relation.ts';

it('does not take two motifs in the same frame for one exposure', () => {
  // As measured on two different flowers, each on a dark ground inside a thin white frame.
  const evidence = {
    textured: 173,
    agreeing: 74,
    telling: 20,
    marksOnA: 24,
    marksOnB: 26,
    retoned: true,
    coarse: 0.48,
    fine: 0.25,
    exactness: 0.99,
    drift: 0.06,
  };
  const geometry = {
    ...{ mirrored: false, turned: true, tilt: 0.012, stretch: 0.037, shear: 0.0005, offCentre: 0.003, overlap: 0.99 },
    a: { framed: false, beyond: 0.016, span: [1.03, 0.99] },
    b: { framed: false, beyond: 0.007, span: [0.97, 1.01] },
  };
  expect(isOneExposure(evidence, geometry)).toBe(false);
  expect(isOneExposure({ ...evidence, fine: 0.5 }, geometry)).toBe(true);
});
