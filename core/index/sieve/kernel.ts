/** The functions of assembly/sieve.ts. Those that take a vector's address use its floats up. */
export interface SieveFunctions {
  configure(length: number, centre: number, points: number): void;
  pagePoints(): number;
  pageBytes(): number;
  searchBytes(capacity: number): number;
  has(page: number, slot: number): number;
  write(page: number, slot: number, vector: number): void;
  erase(page: number, slot: number): void;
  ask(search: number, query: number, voters: number, capacity: number): void;
  offer(search: number, page: number, slot: number, id: number): void;
  sift(search: number, page: number, firstId: number, quota: number): void;
  finish(search: number): number;
}
