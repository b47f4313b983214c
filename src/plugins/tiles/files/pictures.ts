/** The most pixels along a side of an image. */
export const MAX_SIDE = 16384;

/** An image file, or a picture that a reader can decode. */
export interface Picture {
  readonly url: string;
  readonly width: number;
  readonly height: number;
  /** One of these two, which only a page uses: the file, or what makes rows of red, green, blue and straight alpha. */
  readonly bytes?: Uint8Array;
  readonly draw?: () => Uint8Array;
  /** A colour, 0xRRGGBB, that stands for clear. */
  readonly transparent?: number;
}

/** A box of a picture. It may reach past the picture's edges, where it is clear. */
export interface Region {
  readonly picture: Picture;
  readonly x: number;
  readonly y: number;
  /** As it is seen, so that a turned one takes `height` by `width` of the picture. */
  readonly width: number;
  readonly height: number;
  /** Whether it is stored a quarter turn clockwise. */
  readonly turned?: boolean;
  /** For one that was trimmed: the size that it had, and where in that it lies. */
  readonly within?: {
    readonly x: number;
    readonly y: number;
    readonly width: number;
    readonly height: number;
  };
}

export const ascii = (bytes: Uint8Array, at: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

function jpegSize(view: DataView): [number, number] | undefined {
  for (let at = 2; view.getUint8(at) === 0xff;) {
    const marker = view.getUint8(at + 1);
    if (marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker))
      return [view.getUint16(at + 7), view.getUint16(at + 5)];
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return undefined;
}

function webpSize(view: DataView, kind: string): [number, number] {
  if (kind === 'VP8 ') return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
  if (kind === 'VP8X')
    return [(view.getUint32(24, true) & 0xffffff) + 1, (view.getUint32(26, true) >>> 8) + 1];
  const bits = view.getUint32(21, true);
  return [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1];
}

/** In pixels. Inkscape writes millimetres. */
const SVG_UNITS: Readonly<Record<string, number>> = {
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  pt: 96 / 72,
  pc: 16,
};

function svgSize(bytes: Uint8Array): [number, number] | undefined {
  const tag = /<svg\b[^>]*/.exec(ascii(bytes, 0, 8192))?.[0] ?? '';
  const box =
    /viewBox\s*=\s*["']([^"']*)/
      .exec(tag)?.[1]
      .trim()
      .split(/[\s,]+/) ?? [];
  const [width, height] = ['width', 'height'].map((name, i) => {
    const [, size, unit] =
      new RegExp(`\\s${name}\\s*=\\s*["']([\\d.]+)(px|in|cm|mm|pt|pc)?["']`).exec(tag) ?? [];
    return Math.round(Number(size ?? box[2 + i]) * (SVG_UNITS[unit] ?? 1));
  });
  return width > 0 && height > 0 ? [width, height] : undefined;
}

/** The size of a PNG, JPEG, GIF, BMP, WebP or SVG file, or nothing if it is none of those or is cut short. */
export function sizeOf(bytes: Uint8Array): [width: number, height: number] | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  try {
    if (ascii(bytes, 1, 3) === 'PNG') {
      let at = 8;
      while (ascii(bytes, at + 4, 4) !== 'IEND') at += 12 + view.getUint32(at);
      return [view.getUint32(16), view.getUint32(20)];
    }
    if (view.getUint16(0) === 0xffd8) return jpegSize(view);
    if (ascii(bytes, 0, 3) === 'GIF') return [view.getUint16(6, true), view.getUint16(8, true)];
    if (ascii(bytes, 0, 2) === 'BM') return [view.getInt32(18, true), Math.abs(view.getInt32(22, true))];
    if (ascii(bytes, 8, 4) === 'WEBP') return webpSize(view, ascii(bytes, 12, 4));
  } catch {
    return undefined;
  }
  return svgSize(bytes);
}
