import type { PluginHost } from 'escapement';

/** A length for a buffer that must hold `count`, with room to grow. */
export const roomFor = (count: number): number => 16 + count + (count >> 1);

/** Brings a coordinate into the range from 0 to `period`, unless that is endless. */
export function reduce(value: number, period: number): number {
  if ((value >= 0 && value < period) || period === Infinity) return value;
  const rest = value % period;
  return rest < 0 ? rest + period : rest;
}

/** A copy of where some entities are, by ascending id. An entity's index here is its **slot**. */
export class Points {
  count = 0;
  ids = new Uint32Array(0);
  /** x, y, x, y. */
  places = new Float64Array(0);

  constructor(
    readonly columns: { readonly x: ArrayLike<number>; readonly y: ArrayLike<number> },
    readonly width: number,
    readonly height: number,
  ) {}

  /** Copies those that are somewhere, and are not frozen. With `near`, only those whose x is near enough. */
  read(from: Uint32Array, host: PluginHost, near?: { readonly x: number; readonly radius: number }): void {
    if (this.ids.length < from.length) {
      this.ids = new Uint32Array(roomFor(from.length));
      this.places = new Float64Array(2 * this.ids.length);
    }
    const { ids, places, width, height } = this;
    const { x, y } = this.columns;
    const middle = near ? reduce(near.x, width) : 0;
    const limit = near ? near.radius * near.radius : Infinity;
    let count = 0;
    for (let i = 0; i < from.length; i++) {
      const id = from[i];
      const apart = Math.abs(reduce(x[id], width) - middle);
      if (+(apart * apart > limit) & +((width - apart) * (width - apart) > limit)) continue;
      if (!Number.isFinite(x[id]) || !Number.isFinite(y[id]) || host.isFrozen(id)) continue;
      places[2 * count] = reduce(x[id], width);
      places[2 * count + 1] = reduce(y[id], height);
      ids[count++] = id;
    }
    this.count = count;
  }
}
