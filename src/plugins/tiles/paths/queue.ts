/** The cells that a search has yet to visit, lowest key first. No key may be lower than the last that was taken. */
export class Queue {
  /** A binary heap. */
  private keys = new Float64Array(64);
  private items = new Int32Array(64);
  private size = 0;
  /** Cells whose key is that of the last one taken. They skip the heap, newest first, which heads straight for a goal. */
  private ties = new Int32Array(64);
  private tied = 0;
  private lowest = 0;

  clear(): void {
    this.size = this.tied = this.lowest = 0;
  }

  push(item: number, key: number): void {
    if (this.size + this.tied === this.items.length) this.grow();
    if (key <= this.lowest) {
      this.ties[this.tied++] = item;
      return;
    }
    const { keys, items } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[at] = keys[parent];
      items[at] = items[parent];
      at = parent;
    }
    keys[at] = key;
    items[at] = item;
  }

  /** −1 if it is empty. */
  pop(): number {
    if (this.tied > 0) return this.ties[--this.tied];
    if (this.size === 0) return -1;
    const { keys, items } = this;
    const first = items[0];
    const size = --this.size;
    const key = keys[size];
    this.lowest = keys[0];
    let at = 0;
    for (let child = 1; child < size; child = at * 2 + 1) {
      child += Number(keys[child + 1] < keys[child]);
      if (keys[child] >= key) break;
      keys[at] = keys[child];
      items[at] = items[child];
      at = child;
    }
    keys[at] = key;
    items[at] = items[size];
    return first;
  }

  private grow(): void {
    const { keys, items, ties } = this;
    (this.keys = new Float64Array(keys.length * 2)).set(keys);
    (this.items = new Int32Array(keys.length * 2)).set(items);
    (this.ties = new Int32Array(keys.length * 2)).set(ties);
  }
}
