// The blend modes of the W3C's Compositing and Blending, and three more, rounded so as to give Aseprite's pixels.
// Channels run from 0 to 255, alpha is straight, `b` is the backdrop and `s` the source.

type Rgb = [number, number, number];

/** The product of two fractions of 255, rounded. */
export function times(a: number, b: number): number {
  const product = a * b + 128;
  return (product + (product >> 8)) >> 8;
}

/** Their quotient, which is at most 1. */
const over = (a: number, b: number): number =>
  a === 0 ? 0 : a >= b ? 255 : Math.floor((a * 255 + (b >> 1)) / b);

const screen = (b: number, s: number): number => b + s - times(b, s);
const hardLight = (b: number, s: number): number => (s < 128 ? times(b, 2 * s) : screen(b, 2 * s - 255));

function softLight(backdrop: number, source: number): number {
  const [b, s] = [backdrop / 255, source / 255];
  const lifted = b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b);
  return Math.round((s <= 0.5 ? b - (1 - 2 * s) * b * (1 - b) : b + (2 * s - 1) * (lifted - b)) * 255);
}

const luminosity = ([r, g, b]: Rgb): number => 0.3 * r + 0.59 * g + 0.11 * b;
const saturation = (color: Rgb): number => Math.max(...color) - Math.min(...color);

function withLuminosity(color: Rgb, wanted: number): Rgb {
  const change = wanted - luminosity(color);
  let moved = color.map((c) => c + change) as Rgb;
  const [l, low, high] = [luminosity(moved), Math.min(...moved), Math.max(...moved)];
  if (low < 0) moved = moved.map((c) => l + ((c - l) * l) / (l - low)) as Rgb;
  if (high > 1) moved = moved.map((c) => l + ((c - l) * (1 - l)) / (high - l)) as Rgb;
  return moved;
}

/** Older versions of Aseprite stray from this for a colour with two equal channels. */
function withSaturation(color: Rgb, wanted: number): Rgb {
  const [low, spread] = [Math.min(...color), saturation(color)];
  return color.map((c) =>
    spread === 0 ? 0 : c - low === spread ? wanted : ((c - low) * wanted) / spread,
  ) as Rgb;
}

type Mix = (b: Rgb, s: Rgb) => Rgb;

const byChannel =
  (mix: (b: number, s: number) => number): Mix =>
  (b, s) => [mix(b[0], s[0]), mix(b[1], s[1]), mix(b[2], s[2])];

/** For a mode that takes whole colours, with channels from 0 to 1. */
const byColor =
  (mix: Mix): Mix =>
  (b, s) =>
    mix(b.map((c) => c / 255) as Rgb, s.map((c) => c / 255) as Rgb).map((c) => Math.trunc(c * 255)) as Rgb;

/** By Aseprite's number. */
const MIXES: readonly (Mix | null)[] = [
  null, // Normal
  byChannel(times), // Multiply
  byChannel(screen),
  byChannel((b, s) => hardLight(s, b)), // Overlay
  byChannel(Math.min), // Darken
  byChannel(Math.max), // Lighten
  byChannel((b, s) => over(b, 255 - s)), // Color Dodge
  byChannel((b, s) => 255 - over(255 - b, s)), // Color Burn
  byChannel(hardLight),
  byChannel(softLight),
  byChannel((b, s) => Math.abs(b - s)), // Difference
  byChannel((b, s) => b + s - 2 * times(b, s)), // Exclusion
  byColor((b, s) => withLuminosity(withSaturation(s, saturation(b)), luminosity(b))), // Hue
  byColor((b, s) => withLuminosity(withSaturation(b, saturation(s)), luminosity(b))), // Saturation
  byColor((b, s) => withLuminosity(s, luminosity(b))), // Color
  byColor((b, s) => withLuminosity(b, luminosity(s))), // Luminosity
  byChannel((b, s) => Math.min(b + s, 255)), // Addition
  byChannel((b, s) => Math.max(b - s, 0)), // Subtract
  byChannel(over), // Divide
];

export const MODES = MIXES.length;

/** Lays the pixel at `from` of `source` over the one at `at` of `target`. */
export function blend(
  target: Uint8Array,
  at: number,
  source: Uint8Array,
  from: number,
  mode: number,
  opacity: number,
): void {
  const alpha = times(source[from + 3], opacity);
  if (alpha === 0) return;
  const under = target[at + 3];
  const total = alpha + under - times(under, alpha);
  const mixed =
    under === 0
      ? undefined
      : MIXES[mode]?.(
          [target[at], target[at + 1], target[at + 2]],
          [source[from], source[from + 1], source[from + 2]],
        );
  for (let i = 0; i < 3; i++) {
    const b = target[at + i];
    let value = b + Math.trunc(((source[from + i] - b) * alpha) / total);
    if (mixed) {
      // A mode counts for as much as there is a backdrop to mix with.
      const full = b + Math.trunc(((mixed[i] - b) * alpha) / total);
      value += times(full - value, under);
      value += times(full - value, times(under, alpha));
    }
    target[at + i] = value;
  }
  target[at + 3] = total;
}
