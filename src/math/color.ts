import names from 'color-name';
import { fail, show } from '../errors/error.js';
import { clamp } from './scalar.js';

/** A CSS name, hex, `rgb()` or `hsl()`; a number 0xRRGGBB; or red, green, blue and alpha from 0 to 1. */
export type Color = string | number | readonly number[];

/** The 13 colours of Java and ACM. Five differ from the CSS colour of the same name. */
export const classicColors = Object.freeze({
  black: '#000000',
  blue: '#0000ff',
  cyan: '#00ffff',
  darkGray: '#404040',
  gray: '#808080',
  green: '#00ff00',
  lightGray: '#c0c0c0',
  magenta: '#ff00ff',
  orange: '#ffc800',
  pink: '#ffafaf',
  red: '#ff0000',
  white: '#ffffff',
  yellow: '#ffff00',
});

const UNKNOWN = -1;
const byte = (value: number): number => Math.round(clamp(value, 0, 255));

/** Channels from 0 to 255, as 0xRRGGBBAA. */
export const pack = (r: number, g: number, b: number, a: number): number =>
  ((byte(r) << 24) | (byte(g) << 16) | (byte(b) << 8) | byte(a)) >>> 0;

function fromHex(digits: string): number {
  if (!/^([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.test(digits)) return UNKNOWN;
  const long = digits.length > 4 ? digits : digits.replace(/./g, '$&$&');
  return parseInt(long.padEnd(8, 'f'), 16);
}

const DEGREES: Record<string, number> = { '': 1, deg: 1, turn: 360, grad: 0.9, rad: 180 / Math.PI };

function fromFunction(name: string, list: string): number {
  const words = list.trim().split(/\s*[,/]\s*|\s+/);
  const parts = words.map((word) =>
    /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(%|deg|turn|grad|rad|)$/.exec(word),
  );
  if (parts.length < 3 || parts.length > 4) return UNKNOWN;
  const read = (i: number, whole: number): number => {
    const part = parts[i];
    return part?.[2] === '%' ? (Number(part[1]) * whole) / 100 : part?.[2] === '' ? Number(part[1]) : NaN;
  };
  let channels = [read(0, 255), read(1, 255), read(2, 255)];
  if (name === 'hsl') {
    const hue = parts[0] ? Number(parts[0][1]) * DEGREES[parts[0][2]] : NaN;
    const light = clamp(read(2, 100) / 100, 0, 1);
    const reach = clamp(read(1, 100) / 100, 0, 1) * Math.min(light, 1 - light);
    channels = [0, 8, 4].map((offset) => {
      const k = (((offset + hue / 30) % 12) + 12) % 12;
      return 255 * (light - reach * clamp(Math.min(k - 3, 9 - k), -1, 1));
    });
  }
  const alpha = parts.length === 4 ? read(3, 1) : 1;
  return [...channels, alpha].some(Number.isNaN)
    ? UNKNOWN
    : pack(channels[0], channels[1], channels[2], alpha * 255);
}

function fromText(color: string): number {
  if (color.length > 200) return UNKNOWN;
  const text = color.trim().toLowerCase();
  if (text[0] === '#') return fromHex(text.slice(1));
  const call = /^(rgb|hsl)a?\((.*)\)$/.exec(text);
  if (call) return fromFunction(call[1], call[2]);
  const name = text.replace(/[\s_]/g, '');
  if (!Object.hasOwn(names, name)) return name === 'transparent' ? 0 : UNKNOWN;
  const [r, g, b] = names[name as keyof typeof names];
  return pack(r, g, b, 255);
}

/** Any `Color` as 0xRRGGBBAA. */
export function parseColor(call: string, color: unknown): number {
  let packed = UNKNOWN;
  if (typeof color === 'string') packed = fromText(color);
  else if (typeof color === 'number' && (color & 0xffffff) === color) packed = color * 256 + 255;
  else if (Array.isArray(color) && (color.length === 3 || color.length === 4)) {
    const [r, g, b, a = 1] = color as number[];
    if ([r, g, b, a].every((c) => typeof c === 'number' && c >= 0 && c <= 1))
      packed = pack(r * 255, g * 255, b * 255, a * 255);
  }
  if (packed !== UNKNOWN) return packed;
  const remedy = "Use a CSS name, '#rrggbb', 'rgb(…)', 'hsl(…)', 0xrrggbb or four numbers from 0 to 1.";
  return fail('unknown-color', call, `${show(color)} is not a colour. ${remedy}`);
}

/** The colour a fraction `t` of the way between two packed colours. */
export function mixColors(from: number, to: number, t: number): number {
  let mixed = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const start = (from >>> shift) & 255;
    mixed |= byte(start + (((to >>> shift) & 255) - start) * t) << shift;
  }
  return mixed >>> 0;
}

/** The colour with its red, green and blue multiplied by `factor`. */
export const shade = (color: number, factor: number): number =>
  pack((color >>> 24) * factor, ((color >>> 16) & 255) * factor, ((color >>> 8) & 255) * factor, color & 255);
