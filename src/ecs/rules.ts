// A replay is its input and the hashes that the input led to, so a corrected result would make old files fail.
// Each correction therefore has a switch here, and a game that plays a replay keeps the rules that it names.

/** The rules that new games run under. */
export const LATEST_RULES = 3;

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

  /** What a listener makes while a scene is being left goes with the scene. Before, some of it stayed. */
  readonly emptiesScenes: boolean;
  /** A solid that changes size stays on a one-way platform, and a walker in its tunnel of tiles. Before, they fell through. */
  readonly walkersKeepFooting: boolean;
  /** A walker enters any gap that it fits and presses towards. Before, it often slid past. */
  readonly walkersEnterNiches: boolean;
  /** Solids that bounce together keep their energy, whatever their order. Before, they lost or gained some. */
  readonly elasticSolids: boolean;
  /** A tile object collides as its tile's shapes. Before, it did as its whole picture. */
  readonly tileObjectOutlines: boolean;
  /** Isometric objects are sorted by their y on the screen. Before, it was by their y in the file. */
  readonly isometricScreenOrder: boolean;
  /** A Tiled layer's parallax is measured from the view's centre. Before, it was from its corner. */
  readonly centredParallax: boolean;
  /** In a sheet of several sprites, a tag plays its own sprite's frames. Before, it played the first's. */
  readonly separateSpriteTags: boolean;
  /** A full text field refuses what is typed. Before, it lost its last characters. */
  readonly fieldsKeepTheirText: boolean;
  /** The focus goes back to the game from a `hud` control, and stays within a menu. Before, it stuck or was lost. */
  readonly focusReturns: boolean;
  /** A widget that is too low for its text keeps room for its other parts. Before, they shrank to nothing. */
  readonly widgetsFitText: boolean;
  /** A fast body moves evenly through one that it is joined to. Before, it stuttered. */
  readonly steadyBodies: boolean;
  /** Rigid bodies meet a layer of tiles as its `Solid`'s present type says. Before, a change of type went unnoticed. */
  readonly terrainFollowsType: boolean;
  /** A row or a column that is too small for its children spills over its end. Before, it spilled over both. */
  readonly stacksOverflowAtEnd: boolean;
  /** Tiles push a solid out one at a time, and no seam catches a walker. Before, a corner pushed at a slant, or through a wall. */
  readonly tilesPushAsRects: boolean;
}

export function rulesOf(version: number): Rules {
  const since2 = version >= 2;
  const since3 = version >= 3;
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
    emptiesScenes: since3,
    walkersKeepFooting: since3,
    walkersEnterNiches: since3,
    elasticSolids: since3,
    tileObjectOutlines: since3,
    isometricScreenOrder: since3,
    centredParallax: since3,
    separateSpriteTags: since3,
    fieldsKeepTheirText: since3,
    focusReturns: since3,
    widgetsFitText: since3,
    steadyBodies: since3,
    terrainFollowsType: since3,
    stacksOverflowAtEnd: since3,
    tilesPushAsRects: since3,
  };
}
