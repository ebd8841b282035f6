// Keeps account of the bytes that a reader has explained, where offsets, and not their order, lay a file out.

export class Coverage {
  private readonly bytes: Buffer;
  private readonly ranges: [start: number, end: number][] = [];

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  add(start: number, length: number): void {
    if (start >= 0 && length > 0) this.ranges.push([start, start + length]);
  }

  /** `part` is a view into the same memory. */
  addView(part: Buffer): void {
    this.add(part.byteOffset - this.bytes.byteOffset, part.length);
  }

  /** Leaves only these views to be explained. */
  addAllBut(parts: Buffer[]): void {
    const inverse = new Coverage(this.bytes);
    for (const part of parts) inverse.addView(part);
    for (const gap of inverse.gaps()) this.addView(gap);
  }

  /** The stretches that nothing explains. */
  gaps(): Buffer[] {
    const { bytes } = this;
    const gaps: Buffer[] = [];
    let at = 0;
    for (const [start, end] of this.ranges.sort(([one], [other]) => one - other)) {
      if (start > at) gaps.push(bytes.subarray(at, start));
      at = Math.max(at, end);
    }
    return [...gaps, bytes.subarray(at)].filter((gap) => gap.length > 0);
  }
}
