import { EscapementError } from 'escapement';
import type { LoadHost } from 'escapement';
import { MAX_SIDE, sizeOf } from './pictures.js';
import type { Picture } from './pictures.js';

/** The most bytes in any file, and that any data in one may unpack to. */
export const MAX_BYTES = 1 << 27;
/** The most files that one game's maps and sprites may refer to. */
const MAX_FILES = 4096;

/** A file's name, for messages. */
export function nameOf(url: string): string {
  if (/^data:/i.test(url)) return 'a data URL';
  const name = url.split(/[?#]/)[0].replace(/^.*[/\\]/, '');
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Throws for a file. `place` says where in it, such as `layer "Ground", column 3, row 4`, and may be empty. */
export function refuse(url: string, place: string, problem: string): never {
  throw new EscapementError('invalid-file', `${nameOf(url)}${place && `, ${place}`}: ${problem}`);
}

/** The URL of a path that is written in the file at `base`. Editors write paths, with spaces and backslashes, and not URLs. */
export function resolve(base: string, written: string): string {
  if (/^(https?|data|file):/i.test(written)) return written;
  const path = written.replaceAll('\\', '/');
  if (/^(data|blob):/i.test(base) && !path.startsWith('/'))
    refuse(
      base,
      '',
      `it refers to "${written}", but lies in no folder, as when a build has inlined it. Add escapement() from 'escapement/vite' to the plugins in vite.config.js, or keep the files in public/.`,
    );
  if (/^(data|blob):/i.test(base)) return path;
  const [, origin, folder] = /^([a-z][\w+.-]+:\/\/[^/]*|)(.*\/|)/i.exec(
    base.split(/[?#]/)[0].replaceAll('\\', '/'),
  ) as string[];
  const parts = path.startsWith('/') ? [''] : folder.split('/').slice(0, -1);
  for (const part of path.split('/')) {
    const last = parts.at(-1);
    if (part === '..' && last !== undefined && !['..', '.', ''].includes(last)) parts.pop();
    else if (part !== '.' && part !== '') parts.push(part.replace(/[%?# ]/g, encodeURIComponent));
  }
  return origin + parts.join('/');
}

/** Reads each file once. `from` and `place` say who asks for one, and are named if it cannot be read. */
export class Files {
  /** What the files have that is not drawn or read. */
  readonly warnings = new Set<string>();
  private readonly asked = new Map<string, Promise<unknown>>();

  constructor(private readonly host: LoadHost) {}

  /** Without a byte-order mark, from UTF-8 or UTF-16. */
  text(url: string, from = '', place = ''): Promise<string> {
    return this.once(`text ${url}`, from, place, async () => {
      const text = await this.host.text(url);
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
    return this.once(`bytes ${art} ${url}`, from, place, async () => {
      const bytes = await this.host.read(url, { art });
      return bytes.length > MAX_BYTES
        ? refuse(url, '', `it has more than ${MAX_BYTES} bytes. Split it up.`)
        : bytes;
    });
  }

  picture(url: string, from = '', place = ''): Promise<Picture> {
    return this.once(`picture ${url}`, '', '', async () => {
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

  /** Runs `read` only the first time that a key is asked for. */
  once<T>(key: string, from: string, place: string, read: () => Promise<T>): Promise<T> {
    if (!this.asked.has(key) && this.asked.size >= MAX_FILES * 2)
      refuse(from, place, `the game's maps and sprites refer to more than ${MAX_FILES} files. Use fewer.`);
    if (!this.asked.has(key)) this.asked.set(key, read());
    return (this.asked.get(key) as Promise<T>).catch((cause: EscapementError) => {
      if (from === '' || cause.code !== 'asset-failed') throw cause;
      throw new EscapementError('asset-failed', `${nameOf(from)}${place && `, ${place}`}: ${cause.message}`, {
        cause,
      });
    });
  }
}
