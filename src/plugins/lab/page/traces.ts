import type { Series, Track } from '../series.js';
import { Trace } from './trace.js';

/** Every series that the page has seen, by name. */
export class Traces {
  private readonly traces = new Map<string, Trace>();

  get names(): string[] {
    return [...this.traces.keys()];
  }

  /** The last tick of any run, so that all plots have one axis. */
  get end(): number {
    return Math.max(0, ...[...this.traces.values()].map((trace) => trace.end));
  }

  get(name: string): Trace | undefined {
    return this.traces.get(name);
  }

  follow(series: readonly Series[], tick: number, latest: number): void {
    const present = new Map(series.map((each) => [each.name, each as Track]));
    for (const name of present.keys()) if (!this.traces.has(name)) this.traces.set(name, new Trace());
    for (const [name, trace] of this.traces) trace.follow(present.get(name), tick, latest);
  }
}
