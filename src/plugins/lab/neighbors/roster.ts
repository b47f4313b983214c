import type { PluginHost, Query } from 'escapement';
import { roomFor } from './points.js';

/** The entities that a query had at one moment, for as long as they stay in it. */
export class Roster {
  ids: Uint32Array = new Uint32Array(0);
  private query: Query | undefined = undefined;
  /** By id. A newcomer may take the id of one that has gone. */
  private generations = new Uint32Array(0);
  private disturbed = false;

  constructor(private readonly host: PluginHost) {}

  /** Whether any may have left. Once that is so the query is not asked again, since it would make a list each time. */
  get changed(): boolean {
    return (this.disturbed ||= this.query!.ids !== this.ids);
  }

  take(query: Query): void {
    const ids = (this.ids = query.ids);
    this.query = query;
    this.disturbed = false;
    const highest = ids.length > 0 ? ids[ids.length - 1] : 0;
    if (this.generations.length <= highest) this.generations = new Uint32Array(roomFor(highest));
    const { generations, host } = this;
    for (let i = 0; i < ids.length; i++) generations[ids[i]] = host.generation(ids[i]);
  }

  /** Whether one of `ids` is still there. */
  has(id: number): boolean {
    return this.query!.has(id) && this.generations[id] === this.host.generation(id);
  }
}
