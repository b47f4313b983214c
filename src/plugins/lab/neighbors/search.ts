// No index outlives the call that made it, so there is none that could be stale.
import { EscapementError } from 'escapement';
import type { Game, PluginHost, Query } from 'escapement';
import { FUNCTION, isObject, must } from '../../rules.js';
import type { Rule } from '../../rules.js';
import type { Nearby, Neighbors } from './api.js';
import { Grid } from './grid.js';
import type { Points } from './points.js';
import { Probe } from './probe.js';
import { Roster } from './roster.js';

export const QUERY: Rule = [
  'a query, such as world.query(Boid)',
  (value: unknown): boolean =>
    isObject(value) && typeof value.has === 'function' && ArrayBuffer.isView(value.ids),
];
const NUMBER: Rule = ['a number', (value: unknown): boolean => typeof value === 'number'];
const ID: Rule = ["a number, such as a shape's id", (value: unknown): boolean => typeof value === 'number'];
const RADIUS: Rule = ['zero or more', (value: unknown): boolean => typeof value === 'number' && value >= 0];

/** A tick whose single searches have looked at this many entities would have been much faster with `each`. */
const WASTEFUL = 5_000_000;

export class Search implements Neighbors {
  private readonly grid = new Grid();
  private readonly members: Roster;
  /** These two have an entry for each depth of nesting. */
  private readonly probes: Probe[] = [];
  private readonly rosters: (Roster | undefined)[] = [];
  private depth = 0;
  /** Whether an `each` is running, so that `points` and `members` hold what there was when it began. */
  private holding = false;
  private readonly scans = { tick: 0, entities: 0 };

  constructor(
    private readonly game: Game,
    private readonly host: PluginHost,
    private readonly among: Query,
    private readonly points: Points,
  ) {
    this.members = new Roster(host);
  }

  each(centers: Query, radius: number, visit: (id: number, nearby: Nearby) => void): void {
    must('neighbors.each', 'the first argument', centers, QUERY);
    const probe = this.probeFor('neighbors.each', radius);
    must('neighbors.each', 'visit', visit, FUNCTION);
    const outermost = !this.holding;
    if (outermost) {
      this.members.take(this.among);
      this.points.read(this.members.ids, this.host);
      this.grid.build(this.points, radius);
    }
    const shared = outermost && centers === this.among;
    const roster = shared ? this.members : (this.rosters[this.depth] ??= new Roster(this.host));
    if (!shared) roster.take(centers);
    this.holding = true;
    this.depth++;
    try {
      this.visitAll(roster, probe, visit);
    } finally {
      this.depth--;
      this.holding = !outermost;
      if (outermost) this.grid.reach = -1;
    }
  }

  of(id: number, radius: number, visit?: (nearby: Nearby) => void): number {
    if (!this.game.world.isAlive(must('neighbors.of', 'the id', id, ID)))
      throw new EscapementError(
        'dead-handle',
        `neighbors.of: there is no entity ${id}. Check world.isAlive first.`,
      );
    const probe = this.probeFor('neighbors.of', radius);
    probe.x = this.points.columns.x[id];
    probe.y = this.points.columns.y[id];
    return this.once('neighbors.of', probe, id, visit);
  }

  at(x: number, y: number, radius: number, visit?: (nearby: Nearby) => void): number {
    if (typeof x !== 'number') must('neighbors.at', 'x', x, NUMBER);
    if (typeof y !== 'number') must('neighbors.at', 'y', y, NUMBER);
    const probe = this.probeFor('neighbors.at', radius);
    probe.x = x;
    probe.y = y;
    return this.once('neighbors.at', probe, 0, visit);
  }

  private probeFor(call: string, radius: number): Probe {
    if (typeof radius !== 'number' || !(radius >= 0)) must(call, 'the radius', radius, RADIUS);
    const probe = (this.probes[this.depth] ??= new Probe());
    probe.radius = radius;
    return probe;
  }

  private visitAll(centers: Roster, probe: Probe, visit: (id: number, nearby: Nearby) => void): void {
    const { points, grid, members, host } = this;
    const { x, y } = points.columns;
    const { ids } = centers;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (host.isFrozen(id) || (centers.changed && !centers.has(id))) continue;
      probe.x = x[id];
      probe.y = y[id];
      probe.gather(points, grid, id);
      if (members.changed) probe.keep(members);
      visit(id, probe.nearby);
    }
  }

  private once(call: string, probe: Probe, self: number, visit?: (nearby: Nearby) => void): number {
    if (visit !== undefined && typeof visit !== 'function') must(call, 'visit', visit, FUNCTION);
    if (!this.holding) this.scan(call, probe);
    probe.gather(this.points, this.grid, self);
    if (this.holding && this.members.changed) probe.keep(this.members);
    this.depth++;
    try {
      visit?.(probe.nearby);
    } finally {
      this.depth--;
    }
    return probe.count;
  }

  /** Columns are written unseen, so only a look at every entity can tell where they are now. */
  private scan(call: string, probe: Probe): void {
    const { scans, game } = this;
    const { ids } = this.among;
    this.points.read(ids, this.host, probe);
    const before = scans.tick === game.tick ? scans.entities : 0;
    scans.tick = game.tick;
    scans.entities = Math.min(before + ids.length, WASTEFUL);
    if (before < WASTEFUL && scans.entities === WASTEFUL)
      this.host.warn(
        `${call} looks at every entity, and is called many times in a tick. neighbors.each is far faster.`,
      );
  }
}
