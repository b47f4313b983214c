import * as check from '../errors/check.js';

/** The part of a group that shows, in the group's own coordinates. */
export interface Clip {
  /** Default: 0. */
  readonly x?: number;
  readonly y?: number;
  readonly width: number;
  readonly height: number;
  /** The radius of the corners. */
  readonly corner?: number;
}

export function toClip(call: string, clip: Clip | null): Required<Clip> | null {
  if (clip === null) return null;
  const { x = 0, y = 0, width, height, corner = 0 } = check.object(call, 'the clip', clip);
  check.options(call, clip, ['x', 'y', 'width', 'height', 'corner']);
  return {
    x: check.finite(call, 'clip.x', x),
    y: check.finite(call, 'clip.y', y),
    width: check.nonNegative(call, 'clip.width', width),
    height: check.nonNegative(call, 'clip.height', height),
    corner: check.nonNegative(call, 'clip.corner', corner),
  };
}
