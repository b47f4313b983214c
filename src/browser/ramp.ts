// Colours are mixed weighed by their alpha, as in CSS, so a fade to 'transparent' does not pass through grey.
import type { Ramp } from '../components/paint.js';

/** The colour, as 0xRRGGBBAA, a fraction `t` of the way between two. */
function mix(from: number, to: number, t: number): number {
  const alpha = (from & 255) + ((to & 255) - (from & 255)) * t;
  // Where it is clear, it has the colour that is about to appear.
  const share = alpha > 0 ? ((to & 255) * t) / alpha : 1 - t;
  let mixed = Math.round(alpha);
  for (let shift = 8; shift < 32; shift += 8) {
    const start = (from >>> shift) & 255;
    mixed |= Math.round(start + (((to >>> shift) & 255) - start) * share) << shift;
  }
  return mixed >>> 0;
}

/** `count` even samples from 0 to 1, as bytes of red, green, blue and alpha. */
export function sampleRamp({ colors, stops }: Ramp, count: number): Uint8Array {
  const bytes = new DataView(new ArrayBuffer(count * 4));
  bytes.setUint32(0, colors[0]);
  for (let i = 1, next = 0; i < count; i++) {
    const t = i / (count - 1);
    while (stops[next] <= t) next++;
    const [before, after] = [Math.max(next - 1, 0), Math.min(next, stops.length - 1)];
    const share = before === after ? 0 : (t - stops[before]) / (stops[after] - stops[before]);
    bytes.setUint32(i * 4, mix(colors[before], colors[after], share));
  }
  return new Uint8Array(bytes.buffer);
}

/** Canvas 2D mixes colours without regard to alpha, so where that changes it gets this many steps. */
const STEPS = 24;

/** Stops that give the same colours on Canvas 2D. */
export function canvasStops({ colors, stops }: Ramp): [stop: number, color: number][] {
  return colors.slice(1).flatMap((to, i) => {
    const steps = (colors[i] & 255) === (to & 255) ? 1 : STEPS;
    return Array.from({ length: steps + 1 }, (_, k): [number, number] => [
      Math.min(stops[i] + ((stops[i + 1] - stops[i]) * k) / steps, stops[i + 1]),
      mix(colors[i], to, k / steps),
    ]);
  });
}

export const isOpaque = ({ colors }: Ramp): boolean => colors.every((color) => (color & 255) === 255);
