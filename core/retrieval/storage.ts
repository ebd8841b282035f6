// All that a space asks of whoever stores it. Other processes may write there too.
import type { CodeRun, Codes, Descriptor } from '../base/descriptor.ts';

/** How far an index has followed the stored codes and their removals. */
export interface Reach {
  descriptor: number;
  removal: number;
}

type Part = 'pq' | 'catalyzer' | 'tree' | `sieve/${number}`;
/** `codeEpoch` rises when every code is replaced. */
type State = { codeEpoch: number; savedTree: Reach | null };

export interface Storage {
  db: Record<'snapshot' | 'transaction', <Result>(work: () => Result) => Result>;
  /** Ids only grow. A descriptor goes with its picture, which leaves an entry in the log of removals. */
  descriptors: {
    replace(picture: number, vectors: Float32Array[]): void;
    get(id: number): Descriptor | undefined;
    ofPicture(picture: number): Descriptor[];
    after(id: number, limit: number): Descriptor[];
    countAfter(id: number): number;
    lastCoded(): number;
    putCodes(codes: Codes): void;
    codesAfter(kind: 'pq' | 'lattice', id: number, limit: number): CodeRun;
    removalsAfter(position: number): { position: number; descriptor: number }[];
    lastRemoval(): number;
    clearCodes(): void;
    clear(): void;
  };
  parts: {
    get(name: Part): Uint8Array | undefined;
    put(name: Part, content: Uint8Array): void;
    drop(name: Part): void;
    ofSieve(): Part[];
  };
  settings: {
    get<Name extends keyof State>(name: Name): State[Name];
    set<Name extends keyof State>(name: Name, value: State[Name]): void;
  };
  pictures: { sample(count: number): number[] };
  files: { anyOfPicture(picture: number): boolean };
}
