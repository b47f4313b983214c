import { Hasher } from '../ecs/hasher.js';
import type { GameDefinition } from '../game/definition.js';
import { SAVED } from '../game/plugins/dev-server.js';
import { loadedOf, unloaded } from '../game/plugins/loaded.js';
import { pathOf, readFile, request } from '../game/plugins/read-file.js';

/** An editor may write a file in several steps, or several files at once. */
const SETTLE_MS = 60;
/** How often files are asked after, where the server does not tell of changes. */
const POLL_MS = 500;
const MISSING = '';

const hashOf = (bytes: Uint8Array | ArrayBuffer): string =>
  new Hasher().reset().numbers(new Uint8Array(bytes)).hex();
const nameOf = (url: string): string => pathOf(url).replace(/^.*\//, '').toLowerCase();
const isOurs = (url: string): boolean =>
  !/^(data|blob):/i.test(url) && new URL(url, document.baseURI).origin === location.origin;

/** Notices when a file that a game's plugins have read, or have failed to read, is saved. */
export class FileWatcher {
  /** Gets the newest code, with its files yet to be read. */
  onChange: (definition: GameDefinition) => void = () => undefined;
  private definition!: GameDefinition;
  private readonly files = new Map<string, { hash: string; tag?: string | null }>();
  private readonly suspects = new Set<string>();
  private readonly isTold = Boolean(import.meta.hot && import.meta.env.ESCAPEMENT_VITE);
  private timer: ReturnType<typeof setTimeout> | undefined;
  private stopped = false;

  constructor(definition: GameDefinition) {
    this.follow(definition);
    import.meta.hot?.on(SAVED, this.onSaved);
  }

  /** Code that has failed is followed too, since a file may be all that it lacks. */
  follow(definition: GameDefinition): void {
    this.definition = definition;
    for (const { sources = [] } of loadedOf(definition).values())
      for (const [url, hash] of sources) this.note(url, hash);
  }

  /** For `loadGame`. */
  readonly read = async (url: string): Promise<Uint8Array | ArrayBuffer> => {
    try {
      const bytes = await readFile(url);
      this.note(url, hashOf(bytes));
      return bytes;
    } catch (error) {
      this.note(url, MISSING);
      throw error;
    }
  };

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    import.meta.hot?.off(SAVED, this.onSaved);
  }

  private note(url: string, hash: string): void {
    if (!isOurs(url)) return;
    this.files.set(url, { hash });
    // It may have been saved again while it was on its way, and vite tells of only one of two quick saves.
    this.suspects.add(url);
    this.checkIn(POLL_MS);
  }

  private readonly onSaved = (name: string): void => {
    const urls = [...this.files.keys()].filter((url) => nameOf(url) === name.toLowerCase());
    for (const url of urls) this.suspects.add(url);
    if (urls.length > 0) this.checkIn(SETTLE_MS);
  };

  private checkIn(ms: number): void {
    clearTimeout(this.timer);
    if (!this.stopped) this.timer = setTimeout(() => void this.check(), ms);
  }

  private async check(): Promise<void> {
    const urls = [...(this.isTold ? this.suspects : this.files.keys())];
    this.suspects.clear();
    const changes = await Promise.all(urls.map((url) => this.hasChanged(url)));
    if (!this.isTold) this.checkIn(POLL_MS);
    if (changes.includes(true) && !this.stopped) this.onChange(unloaded(this.definition));
  }

  private async hasChanged(url: string): Promise<boolean> {
    const file = this.files.get(url) as { hash: string; tag?: string | null };
    const before = file.hash;
    try {
      const response = await request(url);
      const tag = response.headers.get('etag');
      if (tag && tag === file.tag && !this.isTold) await response.body?.cancel();
      else Object.assign(file, { hash: hashOf(await response.arrayBuffer()), tag });
    } catch (error) {
      // A server that has stopped has changed no file.
      if (!(error instanceof TypeError)) Object.assign(file, { hash: MISSING, tag: undefined });
    }
    return file.hash !== before;
  }
}
