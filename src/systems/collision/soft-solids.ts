import { Solids } from './solids.js';

const PASSES = 4;

/**
 * The response without `rules.stiffSolids`, for old replays: stacks, from the ground up, with each support held
 * still; then what remains between dynamic solids, shared out by mass. Its results must never change.
 */
export class SoftSolids extends Solids {
  solve(): boolean {
    const { pairs, involved, supported, bodies, walkers } = this;
    this.linkPairs();
    for (let i = 0; i < involved.count; i++) if (!walkers?.has(involved.ids[i])) this.travel(involved.ids[i]);
    walkers?.travel();
    for (let i = 0; i < supported.count; i++) this.lift(supported.ids[i]);
    for (let pass = 0, pushed = true; pass < PASSES && pushed; pass++) {
      pushed = false;
      for (let pair = 0; pair < pairs.count; pair++) {
        const a = pairs.a[pair];
        const b = pairs.b[pair];
        if (!bodies.isDynamic(a) || !bodies.isDynamic(b) || walkers?.rides(pair) || !this.penetrates(a, b))
          continue;
        this.respond(pair * 2 + 2, true);
        pushed = true;
      }
      if (pushed) for (let i = 0; i < involved.count; i++) this.leaveImmovables(involved.ids[i]);
    }
    return true;
  }

  protected arrive(id: number): void {
    this.leaveImmovables(id);
  }

  /** Pushes up the dynamic solids that stand on a supported one. */
  private lift(id: number): void {
    for (let link = this.heads[id]; link !== 0; link = this.links[link]) {
      const other = this.otherOf(link);
      if (
        !this.bodies.isDynamic(other) ||
        this.supported.flags[other] !== 0 ||
        !this.penetrates(id, other) ||
        !this.ground(other, 1)
      )
        continue;
      this.respond(link & 1 ? link + 1 : link - 1, false);
      this.supported.add(other);
    }
  }
}
