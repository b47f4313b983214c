// A seat is one entry of Web Storage: {"version":1,"secret":"…","page":…,"at":…}. Storage may be blocked, full or
// corrupt, and none of that may stop a game.

const VERSION = 1;
const SECRET = /^[\w-]{1,100}$/;

export interface SeatEntry {
  readonly secret: string;
  /** The `timeOrigin` of the page that sits in the seat, or `null` once that has gone. */
  readonly page: number | null;
  /** When it was written, in milliseconds since 1970. The first release with rooms left it out. */
  readonly at?: number;
}

export const wallClock = (): number => performance.timeOrigin + performance.now();

export class SeatStore {
  constructor(private readonly area: 'sessionStorage' | 'localStorage') {}

  keys(prefix: string): string[] {
    try {
      return Object.keys(window[this.area]).filter((key) => key.startsWith(prefix));
    } catch {
      return [];
    }
  }

  read(key: string): SeatEntry | undefined {
    try {
      const entry = JSON.parse(window[this.area].getItem(key) ?? '{}') as SeatEntry & { version: number };
      const { version, secret } = entry;
      return version === VERSION && typeof secret === 'string' && SECRET.test(secret) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, entry: SeatEntry | undefined): void {
    try {
      if (entry) window[this.area].setItem(key, JSON.stringify({ version: VERSION, ...entry }));
      else window[this.area].removeItem(key);
    } catch {
      // The next page then takes a new seat.
    }
  }
}
