import type { Verdict } from '../verdict.ts';

export type PicturePair = [number, number];

export interface KnownVerdicts {
  /** The pairs of pictures that have a verdict, or are likely copies whose comparison was deferred. */
  links: readonly PicturePair[];
  /** Of `a` against `b`: null for unrelated pictures, undefined for a pair that was never verified. */
  verdict: (a: number, b: number) => Verdict | null | undefined;
}

export interface Link {
  other: number;
  /** Of this picture against the other. */
  verdict: Verdict;
}

/** The verdicts among a set of pictures, and the pairs that were asked about in vain. */
export class Links {
  readonly unverified: PicturePair[] = [];
  private readonly byPicture = new Map<number, Link[]>();
  private readonly deferred = new Map<number, number[]>();
  private readonly verdict: KnownVerdicts['verdict'];

  constructor(files: readonly { picture: number }[], { links, verdict }: KnownVerdicts) {
    this.verdict = verdict;
    for (const { picture } of files) this.byPicture.set(picture, []);
    for (const [a, b] of links) {
      this.add(a, b);
      this.add(b, a);
    }
  }

  of(picture: number): readonly Link[] {
    return this.byPicture.get(picture) ?? [];
  }

  /** Likely copies of this picture, which have not been compared with it. */
  deferredWith(picture: number): readonly number[] {
    return this.deferred.get(picture) ?? [];
  }

  /** The verdict on two files, if there is one already. Identical files have none. */
  between({ picture: a }: { picture: number }, { picture: b }: { picture: number }): Verdict | null {
    return a === b ? null : (this.verdict(a, b) ?? null);
  }

  /** The verdict. If the pair was never verified: undefined, and the pair is noted. */
  ask(a: number, b: number): Verdict | null | undefined {
    const verdict = this.verdict(a, b);
    if (verdict === undefined) this.unverified.push([a, b]);
    return verdict;
  }

  private add(picture: number, other: number): void {
    const verdict = this.verdict(picture, other);
    if (!this.byPicture.has(other)) return;
    if (verdict) this.byPicture.get(picture)?.push({ other, verdict });
    else if (verdict === undefined) this.deferred.set(picture, [...this.deferredWith(picture), other]);
  }
}
