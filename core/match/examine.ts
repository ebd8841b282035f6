// Aligns two thumbnails and decides from their pixels alone whether they show one exposure, one scene or neither.
import type { Alignment } from '../base/picture.ts';
import { invert } from './affine.ts';
import { propose } from './align/propose.ts';
import { refine } from './align/refine.ts';
import { frameCovers } from './compare/cover.ts';
import { type Evidence, weigh } from './compare/evidence.ts';
import { type Frame, type Geometry, geometryOf } from './compare/geometry.ts';
import { isOneExposure, isOneScene } from './compare/relation.ts';
import type { Sketch } from './pixels/sketch.ts';

export interface Finding {
  oneExposure: boolean;
  alignment: Alignment;
  evidence: Evidence;
  geometry: Geometry;
}

/** A scene that agrees this well is aligned rightly, and no further search would do better. */
const SURELY_ALIGNED = 0.8;

/** `frames` are the pictures' true sizes, of which a thumbnail's is only a rounding. */
export function examine(a: Sketch, b: Sketch, frames: [Frame, Frame]): Finding | null {
  let scene: Finding | null = null;
  for (const rough of propose(a, b)) {
    const refined = refine(a, b, rough);
    if (!refined) continue;
    const { alignment } = refined.fine;
    const evidence = weigh(refined);
    const geometry = geometryOf(
      alignment,
      { ...frames[0], covers: frameCovers(a, b, alignment) },
      { ...frames[1], covers: frameCovers(b, a, invert(alignment)) },
    );
    if (isOneExposure(evidence, geometry)) return { oneExposure: true, alignment, evidence, geometry };
    if (isOneScene(evidence, geometry) && evidence.coarse > (scene?.evidence.coarse ?? 0)) {
      scene = { oneExposure: false, alignment, evidence, geometry };
      if (evidence.coarse > SURELY_ALIGNED) break;
    }
  }
  return scene;
}
