import { PROBE } from './gait.js';
import { Heading } from './stride.js';
import type { Obstacle, Surroundings } from './surroundings.js';

/** How many pieces of a wall one search may pass. */
const MAX_PIECES = 64;

/**
 * Finds the gaps in a wall or a ceiling that a walker slides along. Where one is only a little wider than the walker,
 * the stretch in which it fits is shorter than a tick's move, and would be passed by chance.
 */
export class Niches {
  /** Set by `enter`: the share of the slide that was left. */
  left = 0.5;
  private readonly inwards = new Heading();

  constructor(private readonly around: Surroundings) {}

  /** If the walker would pass a gap in the surface that it has just met, puts it `PROBE` into that and returns true. */
  enter({ motion }: Obstacle, slide: Heading): boolean {
    const { around, inwards } = this;
    const { stride, position, normal } = around;
    const { x, y } = position;
    inwards.set(-normal.across, -normal.up);
    // A surface that moves brings its gaps to the walker, unless the walker is being carried itself.
    const motionX = stride.carrier === 0 ? motion.x - stride.inherited.x : 0;
    const motionY = stride.carrier === 0 ? motion.y - stride.inherited.y : 0;
    const along =
      (slide.across - stride.acrossOf(motionX, motionY)) * inwards.up -
      (slide.up - stride.upOf(motionX, motionY)) * inwards.across;
    const across = Math.sign(along) * inwards.up;
    const up = -Math.sign(along) * inwards.across;
    const length = Math.abs(along);
    let passed = 0;
    for (let n = 0; n < MAX_PIECES && length > 0; n++) {
      const wall = around.cast(inwards.across * 2 * PROBE, inwards.up * 2 * PROBE, true);
      if (!wall && passed === 0) break;
      if (!wall) {
        around.displace(inwards.across * PROBE, inwards.up * PROBE);
        this.left = 1 - passed / length;
        return true;
      }
      const step = around.distancePast(wall, around.piece, across, up);
      passed += step;
      if (!(step > 0 && passed <= length) || around.cast(across * step, up * step, true)) break;
      around.displace(across * step, up * step);
    }
    position.set(x, y);
    normal.set(-inwards.across, -inwards.up);
    return false;
  }
}
