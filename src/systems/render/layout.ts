import type { PlacedLayer } from '../../components/extensions.js';
import { REFORMED } from '../../components/shape-changes.js';
import type { ShapeData } from '../../components/shape-data.js';
import { GROUP } from '../../components/shape.js';
import type { Tree } from '../../spatial/tree.js';
import type { DrawOrder } from './draw-order.js';
import { ALONE, HOLDS, SPECIAL, VOLATILE } from './looks.js';
import type { Looks } from './looks.js';
import { FIXED, Run } from './run.js';
import { SHEET_SLOTS } from './sheet.js';

/** A shorter run takes in the one after it. */
const MIN_SHAPES = 64;
/** A run is known again by any of its first few shapes, since the very first may have gone. */
const HEADS = 16;

/** Lists what is drawn, back to front, cut into runs. Cuts stay where they were, so that a change touches one run only. */
export class Layout {
  runs: Run[] = [];
  private readonly spare: Run[] = [];
  /** Per shape: the index of its run, or for a group those of its first and last. */
  private readonly firstRun: Uint32Array;
  private readonly lastRun: Uint32Array;
  /** While it is made: the old runs that have not been met again, and for their first shapes an index into those, plus one. */
  private old: (Run | undefined)[] = [];
  private readonly heads: Uint32Array;
  private readonly fixed: number[] = [];
  /** The run that is being filled, if any, and how many shapes it has so far. */
  private run: Run | undefined = undefined;
  private count = 0;
  private level = 0;
  /** How many runs are cut short only because they were before. */
  private shortCuts = 0;
  private tick = 0;

  constructor(
    private readonly data: ShapeData,
    private readonly tree: Tree,
    private readonly order: DrawOrder,
    private readonly looks: Looks,
  ) {
    const { arena } = data.world;
    [this.firstRun, this.lastRun, this.heads] = [0, 1, 2].map(() => arena.take(Uint32Array));
  }

  /** Marks the runs that a shape is drawn in as changed. */
  touch(id: number, tick: number): void {
    const { runs } = this;
    const first = this.firstRun[id];
    const last = this.data.shape.kind[id] === GROUP ? this.lastRun[id] : first;
    for (let i = first; i <= last && i < runs.length; i++) {
      runs[i].stale = true;
      runs[i].changedAt = tick;
    }
  }

  rebuild(levels: number, layers: readonly PlacedLayer[], tick: number): void {
    const { heads } = this;
    const { restyled } = this.data.changes;
    const marked: number[] = [];
    let shapes = 0;
    for (const { count } of this.runs) shapes += count;
    // Shuffling can leave many short runs, and each is a draw call.
    if (this.shortCuts <= 2 + shapes / 256)
      this.runs.forEach(({ ids, count }, i) => {
        for (let k = 0; k < Math.min(count, HEADS); k++)
          if ((restyled[ids[k]] & REFORMED) === 0) heads[marked[marked.push(ids[k]) - 1]] = i + 1;
      });
    this.old = this.runs;
    this.runs = [];
    this.tick = tick;
    this.shortCuts = 0;
    for (let level = 0; level < levels; level++) this.addScene(level, level === 0 ? layers : []);
    this.close();
    for (const id of marked) heads[id] = 0;
    for (const run of this.old) if (run) this.spare.push(run);
  }

  /** The top-level shapes of a level, with the layers among them, and then those that are fixed. */
  private addScene(level: number, layers: readonly PlacedLayer[]): void {
    const { fixed, tree } = this;
    const { next, roots } = this.order;
    const isFixed = this.data.shape.fixed;
    let layer = 0;
    fixed.length = 0;
    this.close();
    this.level = level;
    for (let id = roots[level] ?? 0; id !== 0; id = next[id]) {
      if (isFixed[id] !== 0) fixed.push(id);
      else {
        while (layer < layers.length && tree.isOver(id, layers[layer].place)) this.addLayer(layers[layer++]);
        this.add(id);
      }
    }
    while (layer < layers.length) this.addLayer(layers[layer++]);
    this.close();
    this.level = FIXED;
    for (const id of fixed) this.add(id);
  }

  private addLayer({ layer }: PlacedLayer): void {
    const run = this.open(this.old.findIndex((each) => each?.layer === layer));
    run.stale ||= run.layer !== layer;
    run.layer = layer;
    this.close();
  }

  private add(id: number): void {
    const { looks } = this;
    if ((this.data.changes.restyled[id] & REFORMED) !== 0) looks.classify(id);
    const manner = looks.manners[id];
    if ((manner & HOLDS) !== 0) return this.addGroup(id, manner);
    if ((manner & ALONE) !== 0) this.close();
    this.addEntry(id, (manner & VOLATILE) !== 0);
    if ((manner & ALONE) !== 0) this.close();
  }

  private addGroup(id: number, manner: number): void {
    const { first, next } = this.order;
    const start = this.runs.length - (this.run ? 1 : 0);
    if ((manner & SPECIAL) !== 0) this.addEntry(id, true);
    for (let child = first[id]; child !== 0; child = next[child]) this.add(child);
    this.firstRun[id] = start;
    this.lastRun[id] = Math.max(this.runs.length - 1, 0);
  }

  private addEntry(id: number, volatile: boolean): void {
    let { run } = this;
    const head = this.heads[id];
    // Volatile shapes keep to runs of their own, which spares long runs of others from changing.
    if (
      run === undefined ||
      this.count === SHEET_SLOTS ||
      (this.count >= MIN_SHAPES &&
        (volatile !== run.volatile || (head !== 0 && this.old[head - 1] !== undefined)))
    ) {
      if (run?.volatile === volatile && this.count < SHEET_SLOTS / 2) this.shortCuts++;
      run = this.open(head - 1);
      run.stale ||= run.layer !== undefined;
      run.layer = undefined;
      run.volatile = volatile;
    }
    if (volatile) run.volatile = true;
    if (run.ids[this.count] !== id) {
      run.ids[this.count] = id;
      run.relist(this.tick);
    }
    this.count++;
    this.firstRun[id] = this.runs.length - 1;
  }

  /** Starts a run: the old one of that index, if it is free. */
  private open(index: number): Run {
    this.close();
    let run = index < 0 ? undefined : this.old[index];
    if (run) this.old[index] = undefined;
    else (run = this.spare.pop() ?? new Run()).count = -1;
    run.stale ||= run.level !== this.level;
    run.level = this.level;
    this.runs.push(run);
    return (this.run = run);
  }

  private close(): void {
    const { run } = this;
    if (run && run.count !== this.count) {
      run.count = this.count;
      run.relist(this.tick);
    }
    this.run = undefined;
    this.count = 0;
  }
}
