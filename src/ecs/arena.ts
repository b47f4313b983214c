import type { Column } from './component.js';

interface ArrayType<A> {
  new (buffer: ArrayBuffer, offset: number, length: number): A;
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * Per entity in each block. At the default capacity a block is large enough to come straight from the system,
 * untouched. One holds all that a new game takes, and stays under the 64 MiB after which V8 collects.
 */
const BLOCK_BYTES = 504;

/** Cuts the arrays that are indexed by entity id out of a few large blocks. */
export class Arena {
  private block = new ArrayBuffer(0);
  private used = 0;

  constructor(private readonly ids: number) {}

  /** A zeroed array with `perId` places for each id. */
  take<A extends Column>(Type: ArrayType<A>, perId = 1): A {
    const bytes = this.ids * perId * Type.BYTES_PER_ELEMENT;
    if (this.used + bytes > this.block.byteLength) {
      this.block = new ArrayBuffer(Math.max(this.ids * BLOCK_BYTES, bytes));
      this.used = 0;
    }
    const array = new Type(this.block, this.used, this.ids * perId);
    // The extra cache line keeps one id's places in different columns from competing for the same cache set.
    this.used += Math.ceil(bytes / 64) * 64 + 64;
    return array;
  }
}
