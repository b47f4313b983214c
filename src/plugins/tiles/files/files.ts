import { EscapementError } from 'escapement';
import type { LoadHost } from 'escapement';
import { ascii, MAX_SIDE, sizeOf } from './pictures.js';
import type { Picture } from './pictures.js';
import { redirector, resolve } from './paths.js';
import type { Redirects } from './paths.js';
import { nameOf, refuse } from './refuse.js';

/** The most bytes in any file, and that any data in one may unpack to. */
export const MAX_BYTES = 1 << 27;
/** The most files that one game's maps and sprites may refer to. */
const MAX_FILES = 8192;

/** What git leaves in place of a large file where its extension LFS has not fetched it. */
function refuseLfsPointer(url: string, start: string): void {
  if (start.startsWith('version https://git-lfs'))
    refuse(url, '', 'it is a Git LFS pointer, and not the file itself. Get that with `git lfs pull`.');
}

/** Reads each file once. `from` and `place` say who asks for one, and are named if it cannot be read. */
export class Files {
  /** What the files have that is not drawn or read. */
  readonly warnings = new Set<string>();
  private readonly asked = new Map<string, Promise<unknown>>();
  private readonly urls = new Set<string>();
  /** By URL: the path that led to it, as its file has it. */
  private readonly written = new Map<string, string>();
  /** Where the game says that a path leads, if it does. */
  readonly redirected: (written: string) => string | undefined;

  constructor(
    private readonly host: LoadHost,
    redirects: Redirects = {},
  ) {
    this.redirected = redirector(redirects);
  }

  /** The URL of a path that is written in the file at `base`. Unless it is redirected, it stands for `meant`. */
  locate(base: string, written: string, meant = written): string {
    const url = this.redirected(written) ?? resolve(base, meant);
    this.written.set(url, written);
    return url;
  }

  /** Without a byte-order mark, from UTF-8 or UTF-16. */
  text(url: string, from = '', place = ''): Promise<string> {
    return this.fetch('text', url, from, place, async () => {
      const text = await this.host.text(url);
      refuseLfsPointer(url, text);
      return text.length > MAX_BYTES
        ? refuse(url, '', `it has more than ${MAX_BYTES} characters. Split it up.`)
        : text;
    });
  }

  async json(url: string, from = '', place = ''): Promise<unknown> {
    const text = await this.text(url, from, place);
    try {
      return JSON.parse(text);
    } catch (error) {
      return refuse(url, '', `it is not JSON, or is cut short (${(error as Error).message}). Save it again.`);
    }
  }

  /** `art` is for a file of which no result depends on more than its size, so that a replay outlasts a change to it. */
  bytes(url: string, from = '', place = '', art = false): Promise<Uint8Array> {
    return this.fetch(art ? 'art' : 'bytes', url, from, place, async () => {
      const bytes = await this.host.read(url, { art });
      refuseLfsPointer(url, ascii(bytes, 0, 32));
      return bytes.length > MAX_BYTES
        ? refuse(url, '', `it has more than ${MAX_BYTES} bytes. Split it up.`)
        : bytes;
    });
  }

  picture(url: string, from = '', place = ''): Promise<Picture> {
    return this.once('picture', url, async () => {
      const bytes = await this.bytes(url, from, place, true);
      const [width, height] =
        sizeOf(bytes) ??
        refuse(url, '', 'it is no PNG, JPEG, GIF, BMP, WebP or SVG image, or is cut short. Save it again.');
      if (!(Math.min(width, height) > 0 && Math.max(width, height) <= MAX_SIDE))
        refuse(url, '', `it is ${width} by ${height} pixels, and each side must be from 1 to ${MAX_SIDE}.`);
      return { url, width, height, bytes };
    });
  }

  warn(url: string, place: string, problem: string): void {
    this.warnings.add(`${nameOf(url)}${place && `, ${place}`}: ${problem}`);
  }

  /** Runs `make` only the first time that a kind of thing is asked of a file. */
  once<T>(kind: string, url: string, make: () => Promise<T>): Promise<T> {
    const key = `${kind} ${url}`;
    if (!this.asked.has(key)) this.asked.set(key, make());
    return this.asked.get(key) as Promise<T>;
  }

  private async fetch<T>(
    kind: string,
    url: string,
    from: string,
    place: string,
    read: () => Promise<T>,
  ): Promise<T> {
    if (this.urls.add(url).size > MAX_FILES)
      refuse(
        from || url,
        place,
        `the game's maps and sprites refer to more than ${MAX_FILES} files. Use fewer.`,
      );
    return this.once(kind, url, read).catch((cause: EscapementError) => {
      if (from === '' || cause.code !== 'asset-failed') throw cause;
      const message = `${nameOf(from)}${place && `, ${place}`}: ${cause.message} ${this.remedyFor(url)}`;
      throw new EscapementError('asset-failed', message, { cause });
    });
  }

  private remedyFor(url: string): string {
    const written = this.written.get(url) ?? url;
    const path = JSON.stringify(written.slice(0, 300));
    return this.redirected(written)
      ? `The option \`redirect\` leads there from ${path}.`
      : `If the file lies elsewhere, say where: tiles({ redirect: { ${path}: url } }).`;
  }
}
