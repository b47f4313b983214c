import { LOG_SIZE } from '../../components/shape-changes.js';
import type { ShapeData } from '../../components/shape-data.js';
import { IdSet } from '../../ecs/id-set.js';
import type { Store } from '../../ecs/store.js';

/** Which shapes the game may have changed, so that a plugin need not look at all that it drives. It is a cache. */
export class DriveEdits {
  private readonly edited: IdSet;
  private readonly watched: Store[];
  /** The count of the shapes' changes when they were last taken, or −1 if any may have changed. */
  private seen = -1;

  constructor(private readonly data: ShapeData) {
    this.edited = new IdSet(data.world.arena);
    // The log has the changes to these two.
    this.watched = [data.transforms, data.borders] as Store[];
    data.world.onRestore.push(() => (this.seen = -1));
  }

  watch(store: Store): void {
    if (this.watched.includes(store)) return;
    this.watched.push(store);
    store.onChange.push((id) => this.edited.add(id));
  }

  /** Leaves out the change that has just been logged, which is the plugin's own. */
  excuseLast(): void {
    const { changes } = this.data;
    if (this.seen >= 0 && changes.since(this.seen) === 1) this.seen = changes.count;
  }

  /** Those since the last call, and `others`; or nothing, if that is not known. */
  take(others: Iterable<number>): number[] | undefined {
    const { edited, seen } = this;
    const { changes } = this.data;
    const count = seen < 0 ? Infinity : changes.since(seen);
    // Whoever holds columns may write to them unseen.
    const known = count <= LOG_SIZE && !this.watched.some(({ exposed }) => exposed);
    this.seen = changes.count;
    let ids: number[] | undefined;
    if (known) {
      for (let n = 0; n < count; n++) edited.add(changes.log[(seen + n) & (LOG_SIZE - 1)]);
      for (const id of others) edited.add(id);
      ids = [];
      for (let i = 0; i < edited.count; i++) ids.push(edited.ids[i]);
    }
    edited.clear();
    return ids;
  }
}
