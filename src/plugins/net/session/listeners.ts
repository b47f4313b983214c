import { FUNCTION, must } from '../../rules.js';

/** The page's listeners for one kind of news. One that throws is logged, and stops neither the others nor the match. */
export class Listeners<News> {
  private readonly all = new Set<{ readonly listener: (news: News) => void }>();

  add(call: string, listener: (news: News) => void): () => void {
    const entry = { listener: must(call, 'the listener', listener, FUNCTION) };
    this.all.add(entry);
    return () => void this.all.delete(entry);
  }

  tell(news: News): void {
    for (const { listener } of [...this.all]) {
      try {
        listener(news);
      } catch (error) {
        globalThis.console?.error(error);
      }
    }
  }
}
