import { Collider, Solid } from '../../components/collision.js';
import type { ShapeData } from '../../components/shape-data.js';
import { ROOT } from '../../components/shape.js';
import type { Bodies } from '../../spatial/bodies.js';
import { PairFinder } from '../../spatial/pair-finder.js';
import { PairList } from '../../spatial/pair-list.js';
import { STRIDE } from '../../spatial/placements.js';
import type { Placements } from '../../spatial/placements.js';
import type { Tree } from '../../spatial/tree.js';
import { ContactList } from './contact-list.js';
import { RESTING } from './solids.js';
import type { Solids } from './solids.js';

/**
 * Finds the contacts of a tick. When few bodies have changed, only they search the grid, and the contacts among
 * the others are kept; when many have, all pairs are found afresh. Both ways give the same list, bit for bit.
 */
export class ContactFinder {
  readonly pairs = new PairList();
  private readonly previous = new ContactList();
  private readonly finder: PairFinder;

  constructor(
    private readonly data: ShapeData,
    private readonly placements: Placements,
    private readonly tree: Tree,
    private readonly bodies: Bodies,
    private readonly contacts: ContactList,
  ) {
    this.finder = new PairFinder(bodies.grid.boxes, this.pairs);
  }

  /** `solids` is given if there are any. */
  run(solids: Solids | undefined): void {
    const { bodies } = this;
    const { changed } = bodies;
    if (solids) this.touchDynamics();
    bodies.sync();
    if (changed.count === 0) return;
    solids?.walkers?.prepare();
    solids?.sleep?.begin(this.data.world.unfrozenWith(Solid), solids.walkers);
    if (changed.count > 0) this.update(solids);
    solids?.sleep?.end(this.previous, this.contacts);
    changed.clear();
  }

  private update(solids: Solids | undefined): void {
    const { bodies, pairs } = this;
    let afresh: boolean;
    do {
      do {
        afresh = bodies.changed.count * 5 > bodies.colliders.count;
        pairs.count = 0;
        if (afresh) this.finder.find(this.data.world.unfrozenWith(Collider));
        else this.searchChanged();
        this.dropUnwanted();
      } while (solids?.sleep && !solids.sleep.sift());
      pairs.sort();
    } while (solids && !solids.solve());
    solids?.walkers?.settle();
    this.listContacts(afresh, solids);
    if (solids) solids.commit();
    this.restartPaths();
  }

  private touchDynamics(): void {
    const { bodies } = this;
    const ids = this.data.world.unfrozenWith(Solid);
    for (let i = 0; i < ids.length; i++) {
      bodies.solids.columns.grounded[ids[i]] = 0;
      if (bodies.isDynamic(ids[i])) bodies.touch(ids[i]);
    }
  }

  private searchChanged(): void {
    const { grid, changed } = this.bodies;
    this.bodies.index();
    for (let i = 0; i < changed.count; i++) {
      const id = changed.ids[i];
      for (let k = 0; k < 4; k++) grid.area[k] = grid.boxes[id * 4 + k];
      if (Number.isNaN(grid.area[0])) continue;
      for (let n = grid.search() - 1; n >= 0; n--) {
        const other = grid.found[n];
        if (changed.flags[other] === 0 || other > id) this.pairs.add(id, other);
      }
    }
  }

  /** Drops the pairs that masks rule out, those of two terrains, those that a driving plugin finds, and those of a group with its own descendants. */
  private dropUnwanted(): void {
    const { pairs, tree } = this;
    const { layer, mask } = this.bodies.colliders.columns;
    const { parent, kind } = this.data.shape;
    const { windows } = this.bodies;
    const driven = this.data.extensions.driven?.store;
    const isPlugins = (id: number) => driven?.has(id) || (this.bodies.solids.has(id) && windows?.has(id));
    let kept = 0;
    for (let i = 0; i < pairs.count; i++) {
      const a = pairs.a[i];
      const b = pairs.b[i];
      if ((layer[a] & mask[b]) === 0 || (layer[b] & mask[a]) === 0) continue;
      if (windows?.has(a) && windows.has(b)) continue;
      if (driven !== undefined && ((driven.has(a) && isPlugins(b)) || (driven.has(b) && isPlugins(a))))
        continue;
      if (
        (parent[a] | parent[b]) !== ROOT &&
        kind[a] !== 0 &&
        kind[b] !== 0 &&
        (tree.isWithin(a, b) || tree.isWithin(b, a))
      )
        continue;
      pairs.a[kept] = a;
      pairs.b[kept++] = b;
    }
    pairs.count = kept;
  }

  /** Merges the pairs that touch with the kept contacts, in order. */
  private listContacts(afresh: boolean, solids: Solids | undefined): void {
    const { contacts, previous, pairs } = this;
    const { flags } = this.bodies.changed;
    const sleepers = solids?.sleep?.sleepers;
    // Pairs that were found afresh are all there are, but for those of sleepers.
    const asleep = afresh && sleepers && sleepers.count > 0 ? sleepers.flags : undefined;
    const keeps = !afresh || asleep !== undefined;
    previous.swap(contacts);
    contacts.count = 0;
    contacts.reserve(pairs.count + (keeps ? previous.count : 0));
    for (let pair = 0, old = keeps ? 0 : previous.count; pair <= pairs.count; pair++) {
      const a = pair < pairs.count ? pairs.a[pair] : 0x3fffffff;
      const b = pair < pairs.count ? pairs.b[pair] : 0;
      for (
        ;
        old < previous.count && (previous.a[old] < a || (previous.a[old] === a && previous.b[old] < b));
        old++
      ) {
        const one = previous.a[old];
        const other = previous.b[old];
        if (asleep ? (asleep[one] | asleep[other]) !== 0 : (flags[one] | flags[other]) === 0)
          contacts.copy(previous, old);
      }
      if (
        pair === pairs.count ||
        !(solids && solids.handles(a, b) ? this.testSolids(solids, pair) : this.test(a, b, solids))
      )
        continue;
      const { narrow } = this.bodies;
      const at = contacts.count++;
      contacts.a[at] = a;
      contacts.b[at] = b;
      contacts.normalX[at] = narrow.normalX;
      contacts.normalY[at] = narrow.normalY;
      contacts.depth[at] = narrow.depth;
      contacts.time[at] = narrow.time;
    }
  }

  private test(a: number, b: number, solids: Solids | undefined): boolean {
    const { bodies } = this;
    const { swept } = bodies.colliders.columns;
    const { discs } = this.placements;
    if ((discs[a] & discs[b]) !== 0 && (swept[a] | swept[b]) === 0) return this.testDiscs(a, b, solids);
    const narrow = solids ? solids.select(a, b) : bodies.select(a, b);
    const overlapping = narrow.overlap(true);
    narrow.time = 1;
    if ((swept[a] | swept[b]) === 0) return overlapping;
    const { normalX, normalY } = narrow;
    if (!overlapping) narrow.depth = 0;
    narrow.moveX = narrow.moveY = 0;
    for (let id = a, sign = -1; sign <= 1; id = b, sign += 2) {
      if (swept[id] === 0) continue;
      bodies.motion.pathOf(id);
      narrow.moveX += sign * (bodies.path.x + (solids?.shifts[id * 2] ?? 0));
      narrow.moveY += sign * (bodies.path.y + (solids?.shifts[id * 2 + 1] ?? 0));
    }
    narrow.offsetX -= narrow.moveX;
    narrow.offsetY -= narrow.moveY;
    // A pair that touched at the start, as the last tick reported, has not met anew.
    if (
      (narrow.moveX !== 0 || narrow.moveY !== 0) &&
      narrow.sweep() &&
      (narrow.time > 0 || !this.previous.includes(a, b))
    )
      return true;
    narrow.normalX = normalX;
    narrow.normalY = normalY;
    narrow.time = 1;
    return overlapping;
  }

  /** Two circles, the commonest pair, need no pieces. */
  private testDiscs(a: number, b: number, solids: Solids | undefined): boolean {
    const { spots } = this.placements;
    const { narrow } = this.bodies;
    const shifts = solids?.shifts;
    const dx = spots[b * STRIDE] - spots[a * STRIDE] + (shifts ? shifts[b * 2] - shifts[a * 2] : 0);
    const dy =
      spots[b * STRIDE + 1] - spots[a * STRIDE + 1] + (shifts ? shifts[b * 2 + 1] - shifts[a * 2 + 1] : 0);
    const distance = Math.sqrt(dx * dx + dy * dy);
    narrow.depth = spots[a * STRIDE + 4] + spots[b * STRIDE + 4] - distance;
    narrow.normalX = distance > 0 ? dx / distance : 1;
    narrow.normalY = distance > 0 ? dy / distance : 0;
    narrow.time = 1;
    return narrow.depth >= 0;
  }

  /** Solids are in contact if they were pushed apart or still touch. */
  private testSolids(solids: Solids, pair: number): boolean {
    const { pairs } = this;
    const narrow = solids.select(pairs.a[pair], pairs.b[pair]);
    narrow.slack = RESTING;
    if (solids.responses[pair * 3 + 2] > 0) {
      narrow.normalX = solids.responses[pair * 3];
      narrow.normalY = solids.responses[pair * 3 + 1];
      narrow.depth = solids.responses[pair * 3 + 2];
    } else if (
      solids.ledges.areAmong(pairs.a[pair], pairs.b[pair]) &&
      solids.ledges.touches(pairs.a[pair], pairs.b[pair])
    ) {
      narrow.depth = Math.max(narrow.depth, 0);
    } else if (solids.ledges.includes(pairs.a[pair], pairs.b[pair]) || !narrow.overlap(true)) return false;
    narrow.time = 1;
    if (narrow.depth > RESTING || this.restsSquarely(solids, pair)) {
      solids.ground(pairs.a[pair], -1);
      solids.ground(pairs.b[pair], 1);
    }
    return true;
  }

  /** Whether a mere touch is more than corner to corner, as where a box slides down a tiled wall. */
  private restsSquarely(solids: Solids, pair: number): boolean {
    const { normalX, normalY, depth } = this.bodies.narrow;
    const narrow = solids.select(this.pairs.a[pair], this.pairs.b[pair]);
    narrow.offsetX -= normalX * 1e-4;
    narrow.offsetY -= normalY * 1e-4;
    const squarely = narrow.overlap(true) && narrow.depth > 5e-5;
    narrow.normalX = normalX;
    narrow.normalY = normalY;
    narrow.depth = depth;
    return squarely;
  }

  /** A body that has travelled is measured again in the next tick, even if it then stands still. */
  private restartPaths(): void {
    const { bodies } = this;
    const { changed, starts, colliders, path } = bodies;
    if (starts.count === 0 && !colliders.exposed) return;
    for (let i = 0; i < changed.count; i++) {
      const id = changed.ids[i];
      if (this.data.world.scopes.isFrozen(id) && colliders.has(id)) continue;
      if (!bodies.needsPath(id)) {
        this.data.world.detach(id, starts);
        continue;
      }
      bodies.motion.pathOf(id);
      const turned = bodies.isLedge(id) && bodies.motion.turnOf(id) !== 0;
      if (path.x !== 0 || path.y !== 0 || turned || !starts.has(id) || bodies.isDynamic(id))
        bodies.startPath(id);
    }
  }
}
