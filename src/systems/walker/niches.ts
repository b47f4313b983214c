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
  private readonly face = new Heading();

  constructor(private readonly around: Surroundings) {}

  /** If the walker would pass a gap in the surface that it has just met, puts it `PROBE` into that and returns true. */
  enter({ motion }: Obstacle, slide: Heading): boolean {
    const { around, face } = this;
    const { stride, position, normal } = around;
    const { x, y } = position;
    face.set(normal.across, normal.up);
    // A surface that moves brings its gaps to the walker, unless the walker is being carried itself.
    const motionX = stride.carrier === 0 ? motion.x - stride.inherited.x : 0;
    const motionY = stride.carrier === 0 ? motion.y - stride.inherited.y : 0;
    const along =
      (slide.across - stride.acrossOf(motionX, motionY)) * face.up -
      (slide.up - stride.upOf(motionX, motionY)) * face.across;
    const across = Math.sign(along) * face.up;
    const up = -Math.sign(along) * face.across;
    const length = Math.abs(along);
    let passed = 0;
    for (let n = 0; n < MAX_PIECES && length > 0; n++) {
      const wall = around.cast(-face.across * 2 * PROBE, -face.up * 2 * PROBE, true);
      if (!wall && passed === 0) break;
      if (!wall) {
        around.displace(-face.across * PROBE, -face.up * PROBE);
        this.left = 1 - passed / length;
        return true;
      }
      const step = around.distancePast(wall, around.piece, face, Math.sign(along));
      passed += step;
      if (!(step > 0 && passed <= length) || around.cast(across * step, up * step, true)) break;
      around.displace(across * step, up * step);
    }
    position.set(x, y);
    normal.set(face.across, face.up);
    return false;
  }
}
