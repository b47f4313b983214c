/** What the response asks of the code that comes with `Walker`, in the order in which it does. */
export interface WalkerSystem {
  /** Once in a tick, before pairs are found. */
  prepare(): void;
  has(id: number): boolean;
  /** How much `prepare` has grown the solid's box. */
  reachOf(id: number): number;
  /** Puts a walker back at the start of its travel. */
  setOut(id: number): void;
  /** Moves all walkers, after the other solids have travelled. It runs again if boxes grow. */
  travel(): void;
  /** Whether one of a dynamic pair is a walker that stands over the other, and keeps out of it by itself. */
  rides(pair: number): boolean;
  /** Whether one of a pair is a walker, and the other its ground. */
  bears(pair: number): boolean;
  /** If the narrow phase has found a floor under a walker that is on the ground, makes that level, so that no load slides it. */
  level(pair: number): boolean;
  /** Once in a tick, after dynamic solids have been parted. */
  settle(): void;
}
