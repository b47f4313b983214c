import type { Query } from 'escapement';

/** Where the entities of a search are, and in what kind of space. */
export interface NeighborsOptions {
  /** The column that holds their x. Give both `x` and `y`, or neither. Default: `Transform`'s. */
  readonly x?: ArrayLike<number>;
  /** The column that holds their y. */
  readonly y?: ArrayLike<number>;
  /** Joins opposite edges, making a torus of this size. `true` means the game's size. Default: an endless plane. */
  readonly wrap?: boolean | { readonly width: number; readonly height: number };
}

/** What one search found, by ascending id. Its arrays are used again once the function that was given it returns. */
export interface Nearby {
  /** How many were found, which is the length of each array. */
  readonly count: number;
  /** Their ids. */
  readonly ids: Uint32Array;
  /** How far each lies to the right of the centre. On a torus, that is by the shortest way. */
  readonly dx: Float64Array;
  /** How far each lies below the centre. */
  readonly dy: Float64Array;
  /** How far each is from the centre. It may be zero. */
  readonly distance: Float64Array;
}

/** Finds those of a query's entities that are within a radius. An entity is never its own neighbour. */
export interface Neighbors {
  /**
   * Calls `visit` for each entity of `centers`, by ascending id, with its neighbours. This is the fast way to search
   * many times. Until it returns, neighbours are found where they were when it began.
   */
  each(centers: Query, radius: number, visit: (id: number, nearby: Nearby) => void): void;
  /** Counts the neighbours of one entity, and gives them to `visit`. */
  of(id: number, radius: number, visit?: (nearby: Nearby) => void): number;
  /** Counts the entities near a point, and gives them to `visit`. */
  at(x: number, y: number, radius: number, visit?: (nearby: Nearby) => void): number;
}

/** Makes a search among the entities of a query. */
export type MakeNeighbors = (among: Query, options?: NeighborsOptions) => Neighbors;
