// A replay is its input and the hashes that the input led to, so a corrected result would make old files fail.
// Each correction therefore has a switch here, and a game that plays a replay keeps the rules that it names.

/** The rules that new games run under. */
export const LATEST_RULES = 2;

export interface Rules {
  readonly version: number;
  /** `storage.get` gives a fresh copy. Before, it gave the frozen value, or the fallback itself. */
  readonly copiesSavedValues: boolean;
  /** Hashes see a label at its estimated size. Before, they saw the page's, so a replay had to hold every width. */
  readonly hashesEstimatedLabels: boolean;
}

export function rulesOf(version: number): Rules {
  const since2 = version >= 2;
  return {
    version,
    copiesSavedValues: since2,
    hashesEstimatedLabels: since2,
  };
}
