import { grown } from '../../ecs/grow.js';
import type { Hasher } from '../../ecs/hasher.js';
import type { Part } from '../../ecs/part.js';
import type { PairList } from '../../spatial/pair-list.js';
import type { Constraints } from './constraints.js';

/** The ids of a pair, the normal's x and y, and the impulse. */
const SIZE = 5;
/** Normals whose dot product is above this belong to the same contact. */
const ALIKE = 0.95;

/** The loads between solids at the end of a tick, sorted by pair, from which the next tick's solve starts. */
export class ImpulseMemory implements Part<Float64Array> {
  private data = new Float64Array(0);
  private length = 0;
  private older = new Float64Array(0);
  private olderLength = 0;

  /** Hands what was remembered to `recall`, and starts an empty list. */
  turn(): void {
    const { older } = this;
    this.older = this.data;
    this.olderLength = this.length;
    this.data = older;
    this.length = 0;
  }

  /** Sets the previous impulse of constraint `i`. Each remembered one goes to the first that is like it. */
  recall(list: Constraints, i: number, pairs: PairList): void {
    const { older, olderLength } = this;
    const a = pairs.a[list.pair[i]];
    const b = pairs.b[list.pair[i]];
    let low = 0;
    for (let high = olderLength / SIZE; low < high;) {
      const middle = (low + high) >> 1;
      if ((older[middle * SIZE] - a || older[middle * SIZE + 1] - b) < 0) low = middle + 1;
      else high = middle;
    }
    list.previous[i] = 0;
    for (let at = low * SIZE; at < olderLength && older[at] === a && older[at + 1] === b; at += SIZE) {
      const x = older[at + 2];
      const y = older[at + 3];
      let free = x * list.normalX[i] + y * list.normalY[i] > ALIKE;
      for (let k = list.next[i]; free && k !== 0; k = list.next[k - 1])
        free = x * list.normalX[k - 1] + y * list.normalY[k - 1] <= ALIKE;
      if (free) list.previous[i] += older[at + 4];
    }
  }

  /** Call it in the order of the pairs. */
  remember(list: Constraints, i: number, pairs: PairList): void {
    const data = (this.data = grown(this.data, this.length + SIZE));
    data[this.length++] = pairs.a[list.pair[i]];
    data[this.length++] = pairs.b[list.pair[i]];
    data[this.length++] = list.normalX[i];
    data[this.length++] = list.normalY[i];
    data[this.length++] = list.impulse[i];
  }

  /** Reports both bodies of each load that is not as it was a tick ago. */
  findChanges(listener: { keepAwake(id: number): void }): void {
    const { data, length, older, olderLength } = this;
    for (let at = 0, old = 0; at < length || old < olderLength;) {
      const order =
        at === length ? 1 : old === olderLength ? -1 : data[at] - older[old] || data[at + 1] - older[old + 1];
      let same = order === 0;
      for (let k = 2; same && k < SIZE; k++) same = Object.is(data[at + k], older[old + k]);
      for (let k = 0; !same && k < 2; k++) listener.keepAwake(order > 0 ? older[old + k] : data[at + k]);
      if (order <= 0) at += SIZE;
      if (order >= 0) old += SIZE;
    }
  }

  /** Merges in the last tick's loads on the bodies that have a flag, none of which has been remembered in this. */
  keep(flags: Uint8Array): void {
    const { older, olderLength } = this;
    let at = this.length - SIZE;
    for (let old = 0; old < olderLength; old += SIZE)
      if ((flags[older[old]] | flags[older[old + 1]]) !== 0) this.length += SIZE;
    const data = (this.data = grown(this.data, this.length));
    for (let to = this.length - SIZE, old = olderLength - SIZE; to > at; old -= SIZE) {
      if ((flags[older[old]] | flags[older[old + 1]]) === 0) continue;
      for (; at >= 0 && (data[at] - older[old] || data[at + 1] - older[old + 1]) > 0; at -= SIZE, to -= SIZE)
        for (let k = 0; k < SIZE; k++) data[to + k] = data[at + k];
      for (let k = 0; k < SIZE; k++) data[to + k] = older[old + k];
      to -= SIZE;
    }
  }

  save(): Float64Array {
    return this.data.slice(0, this.length);
  }

  load(saved: Float64Array): void {
    this.data = grown(this.data, (this.length = saved.length));
    this.data.set(saved);
  }

  digest(hasher: Hasher): void {
    for (let i = 0; i < this.length; i++) hasher.number(this.data[i]);
  }

  bytes(): number {
    return 100 + this.length * 8;
  }
}
