// Browsers disagree on the size of an SVG that states none, and hide its viewBox from scripts. So its text is read.

export type Size = readonly [width: number, height: number];

export interface SvgLayout {
  /** The size that the file itself asks for. Drawn in other proportions, it is letterboxed by some browsers only. */
  readonly viewport: Size;
  /** Without a viewBox or a size, a larger viewport shows more of the drawing instead of enlarging it. */
  readonly scalable: boolean;
}

/** The size that CSS gives an image that has none. */
const DEFAULT_SIZE: Size = [300, 150];

/** The text of the SVG at `url`: empty if it cannot be read, and undefined if the image is no SVG. */
export async function readSvg(url: string): Promise<string | undefined> {
  // A Content Security Policy may allow data: images and yet forbid fetching them.
  if (url.startsWith('data:')) {
    const comma = url.indexOf(',');
    const type = url.slice(0, comma);
    if (!/svg/i.test(type)) return undefined;
    const text = url
      .slice(comma + 1)
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return /base64\s*$/i.test(type) ? atob(text.split('#')[0]) : text;
  }
  const { pathname } = new URL(url);
  if (/\.(a?png|jpe?g|gif|webp|avif|bmp)$/i.test(pathname)) return undefined;
  try {
    const response = await fetch(url, { cache: 'force-cache' });
    if (/svg/i.test(response.headers.get('content-type') ?? '')) return await response.text();
    await response.body?.cancel();
    return undefined;
  } catch {
    // The image itself has loaded, so it is still drawn, at the size declared or else the browser's.
    return /\.svgz?$/i.test(pathname) ? '' : undefined;
  }
}

/** `natural` is the browser's size, which is right along each side for which the file gives a length. */
export function svgLayout(source: string, natural: Size, declared: Partial<Size>): SvgLayout {
  // A DOMParser would report each of the file's styles as a breach of the page's policy.
  const root = /<(?:\w+:)?svg\b(?:"[^"]*"|'[^']*'|[^>"'])*/.exec(source.replace(/<!--[^]*?-->/g, ''))?.[0];
  if (!root) return { viewport: natural, scalable: true };
  const attribute = (name: string): string =>
    new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(root)?.[1].trim() ?? '';
  const [width, height] = [attribute('width'), attribute('height')].map((length, side) =>
    parseFloat(length) > 0 && !length.endsWith('%') ? natural[side] : undefined,
  );
  if (width && height) return { viewport: natural, scalable: true };
  const [, , across, down] = attribute('viewBox')
    .split(/[\s,]+/)
    .map(Number);
  if (across > 0 && down > 0) {
    const scale = width ? width / across : height ? height / down : 1;
    return { viewport: [width ?? across * scale, height ?? down * scale], scalable: true };
  }
  return {
    viewport: [width ?? declared[0] ?? DEFAULT_SIZE[0], height ?? declared[1] ?? DEFAULT_SIZE[1]],
    scalable: false,
  };
}
