// No index outlives the call that made it, so there is none that could be stale.
import { EscapementError } from 'escapement';
import type { Game, PluginHost, Query } from 'escapement';
import { FUNCTION, isObject, must } from '../../rules.js';
import type { Rule } from '../../rules.js';
import type { Nearby, Neighbors } from './api.js';
import { Grid } from './grid.js';
import type { Points } from './points.js';
import { Probe } from './probe.js';

export const QUERY: Rule = [
  'a query, such as world.query(Boid)',
  (value: unknown): boolean =>
    isObject(value) && typeof value.has === 'function' && ArrayBuffer.isView(value.ids),
];
const NUMBER: Rule = ['a number', (value: unknown): boolean => typeof value === 'number'];
const RADIUS: Rule = ['zero or more', (value: unknown): boolean => typeof value === 'number' && value >= 0];

export class Search implements Neighbors {
  private readonly grid = new Grid();
  /** One for each depth of nesting. */
  private readonly probes: Probe[] = [];
  private depth = 0;
  /** While `each` runs: the query's ids when it began. */
  private held: Uint32Array | undefined = undefined;

  constructor(
    private readonly game: Game,
    private readonly host: PluginHost,
    private readonly among: Query,
    private readonly points: Points,
  ) {}

  each(centers: Query, radius: number, visit: (id: number, nearby: Nearby) => void): void {
    must('neighbors.each', 'the first argument', centers, QUERY);
    must('neighbors.each', 'the radius', radius, RADIUS);
    must('neighbors.each', 'visit', visit, FUNCTION);
    const { held, points, grid, host } = this;
    const { x, y } = points.columns;
    const { ids } = centers;
    const probe = (this.probes[this.depth] ??= new Probe());
    probe.radius = radius;
    this.depth++;
    try {
      if (!held) {
        points.read((this.held = this.among.ids), host);
        grid.build(points, radius);
      }
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        if (!centers.has(id) || host.isFrozen(id)) continue;
        probe.x = x[id];
        probe.y = y[id];
        probe.gather(points, grid, id);
        probe.keep(this.among);
        visit(id, probe.nearby);
      }
    } finally {
      this.depth--;
      this.held = held;
      if (!held) grid.reach = -1;
    }
  }

  of(id: number, radius: number, visit?: (nearby: Nearby) => void): number {
    must('neighbors.of', 'the id', id, NUMBER);
    if (!this.game.world.isAlive(id))
      throw new EscapementError('dead-handle', `neighbors.of: there is no entity ${id}. Use a live id.`);
    const probe = (this.probes[this.depth] ??= new Probe());
    probe.x = this.points.columns.x[id];
    probe.y = this.points.columns.y[id];
    probe.radius = must('neighbors.of', 'the radius', radius, RADIUS);
    return this.once('neighbors.of', probe, id, visit);
  }

  at(x: number, y: number, radius: number, visit?: (nearby: Nearby) => void): number {
    const probe = (this.probes[this.depth] ??= new Probe());
    probe.x = must('neighbors.at', 'x', x, NUMBER);
    probe.y = must('neighbors.at', 'y', y, NUMBER);
    probe.radius = must('neighbors.at', 'the radius', radius, RADIUS);
    return this.once('neighbors.at', probe, 0, visit);
  }

  private once(call: string, probe: Probe, self: number, visit?: (nearby: Nearby) => void): number {
    if (visit !== undefined) must(call, 'visit', visit, FUNCTION);
    if (!this.held) this.points.read(this.among.ids, this.host);
    probe.gather(this.points, this.grid, self);
    if (this.held) probe.keep(this.among);
    this.depth++;
    try {
      visit?.(probe.nearby);
    } finally {
      this.depth--;
    }
    return probe.count;
  }
}
