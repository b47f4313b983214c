/** How many changes are remembered. After more, it is no dearer to look at everything again. */
const SIZE = 256;

/** The ids that last gained or lost one component, so that a list of them can be mended and not made again. */
export class RecentChanges {
  /** Grows with each. */
  version = 0;
  /** What came before this version is not known. */
  private known = 0;
  private readonly ids: number[] = [];

  note(id: number): void {
    this.ids[this.version++ % SIZE] = id;
  }

  /** Anything may have changed. */
  forget(): void {
    this.note(0);
    this.known = this.version;
  }

  /** Adds those since a version to `ids`, and returns whether they are all known. */
  collect(since: number, ids: number[]): boolean {
    if (since < this.known || this.version - since > SIZE) return false;
    for (let version = since; version < this.version; version++) ids.push(this.ids[version % SIZE]);
    return true;
  }
}

/** Where an id is, or would go, in a list that ascends. */
export function placeOf(ids: ArrayLike<number>, id: number, low = 0): number {
  for (let high = ids.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return low;
}
