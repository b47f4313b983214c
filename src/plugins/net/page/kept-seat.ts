import { SeatStore, wallClock } from './seat-store.js';
import type { SeatEntry } from './seat-store.js';

const PREFIX = 'escapement-seat:';
/** Twice the usual limit on a match. */
const STALE_MS = 24 * 3_600_000;
/** How long a page that has said that it is going may take to let go of its lock. */
const UNLOAD_MS = 500;

/** Whether this page has taken the place of one that crashed or was discarded, and so had no time to say that it had gone. */
function isRevived(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return navigation?.type === 'reload' || Reflect.get(document, 'wasDiscarded') === true;
}

/**
 * Holds a Web Lock until the signal, or until the page ends, however that happens. Gives whether it has got it, or
 * nothing where there are no locks, as on plain HTTP.
 */
function lock(name: string, signal: AbortSignal, ifAvailable: boolean): Promise<boolean | undefined> {
  const ended = new Promise((done) => signal.addEventListener('abort', done));
  return new Promise<boolean>((tell, fail) => {
    navigator.locks.request(name, { ifAvailable }, (got) => (tell(!!got), got && ended)).catch(fail);
  }).catch(() => undefined);
}

/**
 * Keeps a seat's secret for the next page. The tab's storage says which seat was this tab's. The browser's has an entry
 * for each seat, which outlasts its tab. A page that sits in a seat holds a lock, so that no other takes it.
 */
export class KeptSeat {
  private readonly tab = new SeatStore('sessionStorage');
  private readonly browser = new SeatStore('localStorage');
  private readonly key: string;
  /** Another view in this page has the tab's entry. */
  private readonly isSecondView: boolean;
  private readonly own: SeatEntry | undefined;
  /** The secrets that are yet to be tried: this tab's own, and then the latest. */
  private readonly candidates: string[];
  private sitting: { readonly secret: string; readonly ending: AbortController } | undefined;

  constructor(place: readonly unknown[]) {
    const { tab, browser } = this;
    this.key = PREFIX + JSON.stringify(place.map(String));
    this.isSecondView = tab.read(this.key)?.page === performance.timeOrigin;
    this.own = this.isSecondView ? undefined : tab.read(this.key);
    // A duplicated tab has a copy, which a reload must not make its own. Sitting down writes it again.
    if (this.own) tab.write(this.key, undefined);
    for (const key of browser.keys(PREFIX))
      if (wallClock() - (browser.read(key)?.at ?? 0) > STALE_MS) browser.write(key, undefined);
    const entries = browser.keys(this.key).flatMap((key) => browser.read(key) ?? []);
    entries.sort((a, b) => b.at! - a.at!);
    this.candidates = [...new Set([this.own, ...entries].flatMap((entry) => entry?.secret ?? []))];
  }

  /** Keeps and gives the next secret that an earlier page has left. */
  async claim(): Promise<string | undefined> {
    for (let secret; (secret = this.candidates.shift());) {
      const ending = new AbortController();
      if (await this.isLeft(secret, ending.signal)) return this.sit(secret, ending);
      ending.abort();
    }
    return undefined;
  }

  /** Keeps the secret that the room has given. */
  keep(secret: string): void {
    if (secret === this.sitting?.secret) return;
    const ending = new AbortController();
    void lock(this.key + secret, ending.signal, false);
    this.sit(secret, ending);
  }

  /** This page has lost touch with a seat that may still be held. */
  release(): void {
    this.note(null);
    this.sitting?.ending.abort();
  }

  /** The seat is no longer this page's to hand on. */
  forget(): void {
    this.note(undefined);
    this.sitting?.ending.abort();
    this.sitting = undefined;
  }

  /** Whether no page sits in that seat. It takes the seat's lock. */
  private async isLeft(secret: string, signal: AbortSignal): Promise<boolean> {
    const { own } = this;
    const name = this.key + secret;
    const shared = this.browser.read(name);
    const entry = shared ?? (secret === own?.secret ? own : undefined);
    if (!entry) return false;
    const hasGone = entry.page === null || (entry.page === own?.page && isRevived());
    // A page of the first release with rooms has no entry in the browser's storage, and holds no lock.
    if (!shared && !hasGone) return false;
    const isLocked = await lock(name, signal, true);
    if (isLocked !== false || !hasGone) return isLocked ?? hasGone;
    await new Promise((done) => setTimeout(done, UNLOAD_MS));
    return (await lock(name, signal, true)) === true;
  }

  private sit(secret: string, ending: AbortController): string {
    this.sitting = { secret, ending };
    this.browser.write(this.key + secret, undefined);
    this.note(performance.timeOrigin);
    addEventListener('pageshow', () => this.note(performance.timeOrigin), { signal: ending.signal });
    addEventListener('pagehide', () => this.note(null), { signal: ending.signal });
    return secret;
  }

  /** Says which page sits in the seat, or with `undefined` removes its entries. */
  private note(page: number | null | undefined): void {
    if (!this.sitting) return;
    const { secret } = this.sitting;
    const entry = page === undefined ? undefined : { secret, page, at: wallClock() };
    if (!this.isSecondView) this.tab.write(this.key, entry);
    // Another page may have taken the seat over.
    const sitter = this.browser.read(this.key + secret)?.page ?? performance.timeOrigin;
    if (sitter === performance.timeOrigin) this.browser.write(this.key + secret, entry);
  }
}
