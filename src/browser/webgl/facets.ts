import type { DrawList } from '../../systems/render/draw-list.js';
import type { Batch } from './batch.js';
import type { Filler } from './fill.js';
import type { Path } from './path.js';
import type { Stroker } from './stroke.js';

export class FacetPainter {
  constructor(
    readonly gl: WebGL2RenderingContext,
    readonly batch: Batch,
    readonly path: Path,
    readonly filler: Filler,
    readonly stroker: Stroker,
  ) {}

  paint(list: DrawList, at: number): void {
    throw new Error(`${list.end} ${at}`);
  }
}
