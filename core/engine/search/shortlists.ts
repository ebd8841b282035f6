// An index as the catalogue uses it: filled from its codes, and asked for descriptor ids.

/** How far an index has followed the catalogue's codes and their removals. */
export interface Reach {
  descriptor: number;
  removal: number;
}

export interface Shortlists {
  reach: Reach;
  /** Takes in the next few codes, and returns how many: 0 when it has them all. */
  addMore(): number;
  remove(ids: number[]): void;
  /** For each query, enough ids for its nearest `top` to be among them. */
  shortlists(queries: Float32Array[], top: number): Promise<Int32Array[]>;
}
