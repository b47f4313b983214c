import type { ImageInfo } from '../../components/shape.js';
import type { ClipRegion } from './clip-region.js';
import type { Sheet } from './sheet.js';

/** One frame: all that a back end needs. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly background: number;
  readonly images: readonly ImageInfo[];
  /** Grows whenever it may look different. */
  version: number;
  /** Back to front. */
  readonly sheets: Sheet[];
  /** By group, on the stage. A clip can move while the items in it are kept. */
  readonly clips: Map<number, ClipRegion>;
}
