import type { ImageInfo } from '../../components/shape.js';
import type { ImageSlot } from './atlas.js';

/**
 * One level of an image, and the scales that are known to be drawn from it. The choice of a level rises with the scale
 * across, the scale down and the greater of the two, so any between known ones gets the same, and is spared the search.
 */
export class Level {
  /** By frame. 0 is not yet known. */
  cuts = new Int32Array(2);
  /** The least and the most of each of those three, squared. */
  readonly known = Float64Array.of(Infinity, 0, Infinity, 0, Infinity, 0);
  /** From the squares of a stamp's half sides in pixels to those of its scales. */
  readonly perWidth: number;
  readonly perHeight: number;

  constructor(
    readonly image: number,
    readonly slot: ImageSlot,
    readonly mode: number,
    { frameWidth, frameHeight }: Pick<ImageInfo, 'frameWidth' | 'frameHeight'>,
  ) {
    this.perWidth = 4 / (frameWidth * frameWidth);
    this.perHeight = 4 / (frameHeight * frameHeight);
  }

  serves(width: number, height: number): boolean {
    const { known } = this;
    const across = width * this.perWidth;
    const down = height * this.perHeight;
    const most = across > down ? across : down;
    return (
      across >= known[0] &&
      across <= known[1] &&
      down >= known[2] &&
      down <= known[3] &&
      most >= known[4] &&
      most <= known[5]
    );
  }

  learn(width: number, height: number): void {
    const { known } = this;
    const across = width * this.perWidth;
    const down = height * this.perHeight;
    [across, down, Math.max(across, down)].forEach((scale, i) => {
      // A little more, so that rounding does not send a turning stamp back to the search.
      known[i * 2] = Math.min(known[i * 2], scale * (1 - 1e-6));
      known[i * 2 + 1] = Math.max(known[i * 2 + 1], scale * (1 + 1e-6));
    });
  }
}

export const NO_LEVEL = new Level(-1, undefined as never, 0, { frameWidth: 1.5, frameHeight: 1.5 });
