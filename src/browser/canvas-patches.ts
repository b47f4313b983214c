import * as draw from '../systems/render/draw-list.js';
import type { Patches, Run } from '../systems/render/draw-list.js';
import { copyOf } from './cutouts.js';
import type { Cutout, Span } from './cutouts.js';
import { tieBreak, useMap } from './layer.js';
import type { Layer } from './layer.js';
import { UprightBox } from './upright-box.js';

/** A margin or the middle of an image, along one axis. */
interface Piece {
  /** In the item's coordinates: where it lies, and where one copy of its source begins and how long that is. */
  readonly from: number;
  readonly length: number;
  readonly origin: number;
  readonly tile: number;
  /** A piece that repeats has no border, so that its ends are smoothed into each other. */
  readonly span: Span;
}

/** A piece's pixels, and how many there are inside its border. */
interface Pattern {
  readonly pattern: CanvasPattern;
  readonly width: number;
  readonly height: number;
}

/** The same arithmetic as the shader's, in paint-glsl.ts. */
function piecesOf(run: Run, repeats: boolean, start: number, length: number, pixels: number): Piece[] {
  const sources = [
    0,
    Math.round(run.sourceNear * pixels),
    pixels - Math.round(run.sourceFar * pixels),
    pixels,
  ];
  const edges = [start, start + run.near, start + length - run.far, start + length];
  return [0, 1, 2]
    .map((i): Piece => {
      const [from, size] = [edges[i], edges[i + 1] - edges[i]];
      const low = Math.min(sources[i], pixels - 1);
      const wraps = repeats && i === 1;
      const tile = wraps ? size / run.tiles : size;
      const span = [low, Math.max(sources[i + 1] - low, 1), wraps ? 0 : 1] as const;
      return { from, length: size, origin: wraps ? from - run.phase * tile : from, tile, span };
    })
    .filter((piece) => piece.length > 1e-9);
}

/** Draws images that are sliced or repeat on Canvas 2D, each piece as a pattern. */
export class CanvasPatches {
  private readonly patterns = new WeakMap<Cutout, Map<string, Pattern>>();
  private readonly upright: UprightBox;
  /** An item that stands for one piece. */
  private readonly piece = new Float64Array(draw.ITEM_SIZE);

  /** `m` holds the map from the item being drawn to pixels. */
  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly m: Float64Array,
    private readonly layer: Layer,
  ) {
    this.upright = new UprightBox(m);
  }

  draw(items: Float64Array, at: number, { runs, repeats }: Patches, cutout: Cutout): void {
    const [x, y, width, height] = items.subarray(at + draw.X, at + draw.X + 4);
    const columns = piecesOf(runs[0], repeats, x, width, cutout.width);
    const rows = piecesOf(runs[1], repeats, y, height, cutout.height);
    const snaps = this.upright.locate(items, at);
    const smooth = this.context.imageSmoothingEnabled;
    const paint = (target: CanvasRenderingContext2D, m: Float64Array): void => {
      const map = new DOMMatrix([...m]);
      if (!smooth) map.translateSelf(-tieBreak(m, 0), -tieBreak(m, 1));
      for (const across of columns)
        for (const down of rows) {
          target.fillStyle = this.patternOf(cutout, across, down, map);
          this.fill(target, m, across, down, snaps);
        }
    };
    if (snaps || columns.length * rows.length === 1) return paint(this.context, this.m);
    // Two smoothed edges that share a pixel cover it wholly only if they are added.
    this.layer.through(this.m, { x, y, width, height }, (layer, m) =>
      paint(Object.assign(layer, { globalCompositeOperation: 'lighter', imageSmoothingEnabled: smooth }), m),
    );
  }

  private fill(
    target: CanvasRenderingContext2D,
    m: Float64Array,
    across: Piece,
    down: Piece,
    snaps: boolean,
  ): void {
    target.beginPath();
    if (snaps) {
      this.piece.set([across.from, down.from, across.length, down.length], draw.X);
      this.upright.locate(this.piece, 0);
      this.upright.traceSnapped(target);
    } else {
      useMap(target, m);
      target.rect(across.from, down.from, across.length, down.length);
      target.resetTransform();
    }
    target.fill();
  }

  private patternOf(cutout: Cutout, across: Piece, down: Piece, map: DOMMatrix): CanvasPattern {
    let patterns = this.patterns.get(cutout);
    // Margins that are being tweened would otherwise fill it.
    if (!patterns || patterns.size > 64) this.patterns.set(cutout, (patterns = new Map()));
    const key = `${across.span} ${down.span}`;
    let kept = patterns.get(key);
    if (!kept) {
      const [x, y] = [across, down].map(({ span }): Span => [span[0] + cutout.border, span[1], span[2]]);
      const { source } = cutout;
      const whole = x[1] === source.width && y[1] === source.height && x[2] + y[2] === 0;
      const image = whole ? source : copyOf(source, x, y).canvas;
      const pattern = this.context.createPattern(image, 'repeat') as CanvasPattern;
      patterns.set(key, (kept = { pattern, width: image.width - 2 * x[2], height: image.height - 2 * y[2] }));
    }
    const { pattern, width, height } = kept;
    const [a, d] = [across.tile / width, down.tile / height];
    pattern.setTransform(
      map.multiply({ a, d, e: across.origin - a * across.span[2], f: down.origin - d * down.span[2] }),
    );
    return pattern;
  }
}
