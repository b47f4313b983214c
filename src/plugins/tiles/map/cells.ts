/** A patch is so many cells a side, as a power of two. */
const SHIFT = 5;
const SIDE = 1 << SHIFT;

type Band = (Uint32Array | undefined)[];

/** A layer's edits at one moment. It is never changed. */
export interface Edits {
  /** By row and then column of blocks: the contents of those in which a cell has been set. */
  readonly patches: readonly Band[];
  /** Two sums over the cells that differ from the file's. */
  readonly sums: readonly [number, number];
}

function mix(index: number, cell: number, seed: number): number {
  let word = Math.imul(index ^ seed, 0x9e3779b1);
  word = Math.imul(word ^ (word >>> 15) ^ cell, 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** A layer's cells: those that it was loaded with, under patches that snapshots share until they are next written. */
export class Cells {
  /** Grows with every change, a rewind included. It is no state. */
  version = 0;
  /** The memory that has been written since `save`. */
  written = 0;
  private patches: Band[];
  private sums: [number, number] = [0, 0];
  /** What `save` last gave, if nothing has changed since. */
  private saved: Edits | undefined = undefined;
  /** The bands and patches that no snapshot has. */
  private readonly own = new Set<Band | Uint32Array>();

  constructor(
    private readonly base: Uint32Array,
    readonly columns: number,
    readonly rows: number,
  ) {
    const empty: Band = Array.from({ length: Math.ceil(columns / SIDE) });
    this.patches = Array.from({ length: Math.ceil(rows / SIDE) }, () => empty);
  }

  /** Stands for all that has been set, in two words. */
  get digest(): readonly [number, number] {
    return this.sums;
  }

  /** The cell must be in the layer. */
  get(column: number, row: number): number {
    const patch = this.patches[row >> SHIFT][column >> SHIFT];
    return patch
      ? patch[((row & (SIDE - 1)) << SHIFT) + (column & (SIDE - 1))]
      : this.base[row * this.columns + column];
  }

  set(column: number, row: number, cell: number): void {
    const old = this.get(column, row);
    if (old === cell) return;
    if (this.saved) {
      this.patches = [...this.patches];
      this.written += this.patches.length * 8;
      this.saved = undefined;
    }
    this.patchAt(column >> SHIFT, row >> SHIFT)[((row & (SIDE - 1)) << SHIFT) + (column & (SIDE - 1))] = cell;
    const index = row * this.columns + column;
    const next = (i: 0 | 1): number =>
      (this.sums[i] + mix(index, cell, i * 0x3779b9) - mix(index, old, i * 0x3779b9)) | 0;
    this.sums = [next(0), next(1)];
    this.version++;
  }

  save(): Edits {
    this.own.clear();
    this.written = 0;
    return (this.saved ??= { patches: this.patches, sums: this.sums });
  }

  load(edits: Edits): void {
    if (edits === this.saved) return;
    this.own.clear();
    this.patches = edits.patches as Band[];
    this.sums = edits.sums as [number, number];
    this.saved = edits;
    this.written = 0;
    this.version++;
  }

  private patchAt(across: number, down: number): Uint32Array {
    const { base, columns, rows } = this;
    let band = this.patches[down];
    if (!this.own.has(band)) {
      this.own.add((band = this.patches[down] = [...band]));
      this.written += band.length * 8;
    }
    const shared = band[across];
    if (shared && this.own.has(shared)) return shared;
    const patch = shared ? shared.slice() : new Uint32Array(SIDE * SIDE);
    for (let row = down * SIDE; !shared && row < Math.min((down + 1) * SIDE, rows); row++) {
      const start = row * columns;
      patch.set(
        base.subarray(start + across * SIDE, start + Math.min((across + 1) * SIDE, columns)),
        (row % SIDE) * SIDE,
      );
    }
    this.own.add(patch);
    this.written += patch.byteLength;
    return (band[across] = patch);
  }
}
