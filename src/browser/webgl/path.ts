/** The path that is being drawn, and the map that takes it to the stage. */
export class Path {
  points: Float64Array = new Float64Array(0);
  start = 0;
  count = 0;
  m: Float64Array = new Float64Array(0);
  from = 0;
  /** The size of a pixel on the stage, and at most in the path's own coordinates. */
  pixel = 0.5;
  localPixel = 0.5;
  /** Of the item's map: what it does to areas, and negative if it mirrors. */
  determinant = 0.5;
}

/** How many pixels geometry reaches past an edge, to leave room for the edge to fade. */
export const FRINGE = 0.55;
