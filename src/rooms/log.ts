import type { Entry } from '../protocol/messages.js';

const PAGE_LENGTH = 16 * 1024;
/** JSON allows this between items, and has it nowhere else, so a page can be both sent and split as it is. */
const BETWEEN = ',\n';

interface Page {
  readonly text: string;
  /** How many entries there are up to its end. */
  readonly end: number;
  /** No later entry has a tick before this one. */
  readonly confirmed: number;
}

/** A room's entries, kept as the text that is sent, which takes a fraction of the memory that arrays would. */
export class Log {
  length = 0;
  /** The length of its text. */
  size = 0;
  private readonly pages: Page[] = [];
  /** The entries after the last page. */
  private tail: string[] = [];
  private tailSize = 0;

  add(entry: string, confirmed: number): void {
    this.tail.push(entry);
    this.length++;
    this.size += entry.length + BETWEEN.length;
    this.tailSize += entry.length + BETWEEN.length;
    if (this.tailSize < PAGE_LENGTH) return;
    this.pages.push({ text: this.tail.join(BETWEEN), end: this.length, confirmed });
    this.tail = [];
    this.tailSize = 0;
  }

  /** The next message for a client that has `from` entries, and how many it has after that. */
  slice(from: number, confirmed: number): [message: string, end: number] {
    const { pages, tail, length } = this;
    if (from === length) return [`["l",${confirmed}]`, length];
    if (from >= length - tail.length)
      return [`["l",${confirmed},${tail.slice(from - length).join()}]`, length];
    const index = pages.findIndex(({ end }) => end > from);
    const page = pages[index];
    const skipped = from - (pages[index - 1]?.end ?? 0);
    const text = skipped === 0 ? page.text : page.text.split(BETWEEN).slice(skipped).join();
    return [`["l",${page.end === length ? confirmed : page.confirmed},${text}]`, page.end];
  }

  entries(): Entry[] {
    return JSON.parse(`[${[...this.pages.map(({ text }) => text), ...this.tail].join()}]`) as Entry[];
  }
}
