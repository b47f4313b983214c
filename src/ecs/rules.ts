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
  /** Solids are kept apart under any push. Before, heavy ones sank into light ones, and piles never came to rest. */
  readonly stiffSolids: boolean;
  /** Parts of a polygon that have no width collide, and so do outlines of any size. Before, the first were dropped. */
  readonly wholeOutlines: boolean;
  /** A file that is not OBJ is refused. Before, it was an empty model. */
  readonly strictObj: boolean;
  /** A newer tween takes a property from an older one. Before, both wrote it, and the longer won. */
  readonly tweensTakeOver: boolean;
  /** Each round of a repeated tween starts where the first did. Before, it started where the last ended. */
  readonly tweensRepeatFromStart: boolean;
  /** What `scenes.keep` keeps, keeps its listeners, tweens and bindings. Before, they ended with the scene. */
  readonly keepsListeners: boolean;
  /** A drag makes up for the camera and for groups that move under it. Before, it followed only the pointer's own moves. */
  readonly dragsFollowPointer: boolean;
}

export function rulesOf(version: number): Rules {
  const since2 = version >= 2;
  return {
    version,
    copiesSavedValues: since2,
    hashesEstimatedLabels: since2,
    stiffSolids: since2,
    wholeOutlines: since2,
    strictObj: since2,
    tweensTakeOver: since2,
    tweensRepeatFromStart: since2,
    keepsListeners: since2,
    dragsFollowPointer: since2,
  };
}
