import { grown } from '../../ecs/grow.js';
import type { Point } from '../../math/types.js';
import { PairList } from '../../spatial/pair-list.js';
import type { Contact } from './contact-events.js';
import { ContactList } from './contact-list.js';
import type { Contacts } from './contact-list.js';

/** The contacts that a plugin finds. */
interface Source {
  pairs(): ArrayLike<number>;
  contact(a: number, b: number): { normal: Point; depth: number; impulse: number };
}

/** The engine's contacts and a plugin's as one list. It is a cache, and is filled only as far as it is read. */
export class JoinedContacts implements Contacts {
  private readonly list = new ContactList();
  private readonly sorted = new PairList();
  /** Per contact: whether it is the plugin's. */
  private foreign = new Uint8Array(64);
  /** The plugin's pairs that are in the list. */
  private listed: ArrayLike<number> | undefined = undefined;
  private detailed = false;

  constructor(
    private readonly own: Contacts,
    private readonly source: Source,
  ) {}

  get count(): number {
    return this.pairs().count;
  }

  get a(): Uint32Array {
    return this.pairs().a;
  }

  get b(): Uint32Array {
    return this.pairs().b;
  }

  get normalX(): Float64Array {
    return this.details().normalX;
  }

  get normalY(): Float64Array {
    return this.details().normalY;
  }

  get depth(): Float64Array {
    return this.details().depth;
  }

  get time(): Float64Array {
    return this.pairs().time;
  }

  forget(): void {
    this.listed = undefined;
  }

  /** With its normal from `a` towards `b`, times `sign`. */
  describe(i: number, sign: number): Contact {
    const { a, b, normalX, normalY, depth, time } = this.pairs();
    const found = this.foreign[i]
      ? this.source.contact(a[i], b[i])
      : { normal: { x: normalX[i], y: normalY[i] }, depth: depth[i], impulse: 0 };
    const { x, y } = found.normal;
    return {
      normal: { x: x * sign + 0, y: y * sign + 0 },
      depth: found.depth,
      time: time[i],
      impulse: found.impulse,
    };
  }

  private pairs(): ContactList {
    const { list, own } = this;
    const given = this.source.pairs();
    if (given === this.listed) return list;
    this.detailed = false;
    const { sorted } = this;
    sorted.count = 0;
    for (let i = 0; i < given.length; i += 2) sorted.add(given[i], given[i + 1]);
    sorted.sort();
    const { a, b, count } = sorted;
    list.count = 0;
    list.reserve(count + own.count);
    const foreign = (this.foreign = grown(this.foreign, count + own.count));
    for (let i = 0, mine = 0; i <= count; i++) {
      for (; mine < own.count; mine++) {
        const order = i === count ? -1 : own.a[mine] - a[i] || own.b[mine] - b[i];
        if (order > 0) break;
        if (order === 0) continue;
        foreign[list.count] = 0;
        list.copy(own, mine);
      }
      if (i === count || (i > 0 && a[i] === a[i - 1] && b[i] === b[i - 1])) continue;
      const at = list.count++;
      foreign[at] = 1;
      list.a[at] = a[i];
      list.b[at] = b[i];
      list.time[at] = 1;
    }
    this.listed = given;
    return list;
  }

  private details(): ContactList {
    const list = this.pairs();
    for (let i = 0; i < list.count && !this.detailed; i++) {
      if (!this.foreign[i]) continue;
      const { normal, depth } = this.source.contact(list.a[i], list.b[i]);
      list.normalX[i] = normal.x + 0;
      list.normalY[i] = normal.y + 0;
      list.depth[i] = depth;
    }
    this.detailed = true;
    return list;
  }
}
