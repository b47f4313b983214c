// A seat is one entry of sessionStorage: {"version":1,"secret":"…","page":…}. Storage may be blocked, full or corrupt,
// and none of that may stop a game.
import type { Match } from '../join.js';

const VERSION = 1;
const SECRET = /^[\w-]{1,100}$/;

interface Entry {
  readonly version: number;
  readonly secret: string;
  /** The `timeOrigin` of the page that sits in the seat, or `null` once that has gone. */
  readonly page: number | null;
}

/** Whether this page has taken the place of one that crashed or was discarded, and so had no time to say that it had gone. */
function isRevived(): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return navigation?.type === 'reload' || Reflect.get(document, 'wasDiscarded') === true;
}

/** Keeps a seat's secret for the next page in this tab. A duplicated tab gets a copy, which it must not use. */
export class KeptSeat {
  /** What an earlier page has left. */
  readonly secret: string | undefined;
  private readonly key: string;
  /** Another view in this page has the entry. */
  private readonly taken: boolean;

  constructor(place: readonly unknown[]) {
    this.key = `escapement-seat:${JSON.stringify(place.map(String))}`;
    const entry = this.read();
    this.taken = entry?.page === performance.timeOrigin;
    if (!entry || this.taken) return;
    if (entry.page === null || isRevived()) this.secret = entry.secret;
    else this.write(undefined);
  }

  /** Keeps it until the player leaves. */
  keep(match: Match, signal: AbortSignal): void {
    if (this.taken) return;
    const note = (page: number | null): void => {
      const { secret, status, error } = match;
      const left = status === 'closed' && !error;
      this.write(secret && !left ? { version: VERSION, secret, page } : undefined);
    };
    note(performance.timeOrigin);
    addEventListener('pageshow', () => note(performance.timeOrigin), { signal });
    addEventListener('pagehide', () => note(null), { signal });
    signal.addEventListener('abort', () => this.write(undefined));
  }

  private read(): Entry | undefined {
    try {
      const entry = JSON.parse(sessionStorage.getItem(this.key) ?? '{}') as Entry;
      const { version, secret } = entry;
      return version === VERSION && typeof secret === 'string' && SECRET.test(secret) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  private write(entry: Entry | undefined): void {
    try {
      if (entry) sessionStorage.setItem(this.key, JSON.stringify(entry));
      else sessionStorage.removeItem(this.key);
    } catch {
      // A reload then takes a new seat.
    }
  }
}
