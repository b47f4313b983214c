import { LINE, Segment } from '../components/shape.js';
import * as check from '../errors/check.js';
import type { Point } from '../math/types.js';
import { transformed, untransform } from '../spatial/matrix.js';
import { recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import { Shape } from './shape.js';
import type { Stage } from './stage.js';

/** The options of `add.line`. Given `x` or `y` as well, the line is then moved there. */
export interface LineOptions extends ShapeOptions {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

function setSegment(stage: Stage, id: number, dx: number, dy: number): void {
  stage.data.segment.dx[id] = dx;
  stage.data.segment.dy[id] = dy;
  stage.setFrame(id, Math.min(dx, 0), Math.min(dy, 0), Math.abs(dx), Math.abs(dy));
}

/** A straight line, whose start is its anchor unless that is moved. */
export class Line extends Shape {
  /** Where it starts. */
  get start(): Point {
    return this.toParent(0, 0);
  }

  /** Where it ends. */
  get end(): Point {
    const { dx, dy } = this.ref.stage.data.segment;
    return this.toParent(dx[this.ref.live('end')], dy[this.id]);
  }

  /** Moves the start, and leaves the end where it is. */
  setStart(x: number, y: number): this {
    return this.span({ x: check.finite('setStart', 'x', x), y: check.finite('setStart', 'y', y) }, this.end);
  }

  /** Moves the end, and leaves the start where it is. */
  setEnd(x: number, y: number): this {
    return this.span(this.start, { x: check.finite('setEnd', 'x', x), y: check.finite('setEnd', 'y', y) });
  }

  /** @internal */
  protected override details(): Record<string, number | string> {
    return { x0: this.start.x, y0: this.start.y, x1: this.end.x, y1: this.end.y };
  }

  private span(start: Point, end: Point): this {
    const { data } = this.ref.stage;
    const { id } = this;
    const reach = { x: end.x - start.x, y: end.y - start.y };
    untransform(data, id, reach);
    setSegment(this.ref.stage, id, reach.x, reach.y);
    const pivot = { x: data.shape.pivotX[id], y: data.shape.pivotY[id] };
    transformed(data, id, pivot);
    // Its length is not interpolated, so its location must not be either.
    data.jumped[id] = 1;
    return this.place(start.x + pivot.x, start.y + pivot.y);
  }
}

export const lineRecipe = recipe<LineOptions>(LINE, ['x0', 'y0', 'x1', 'y1'], (stage, call, options) => {
  const [x0, y0, x1, y1] = (['x0', 'y0', 'x1', 'y1'] as const).map((key) =>
    check.finite(call, key, options[key]),
  );
  return (id) => {
    const { transform, shape } = stage.data;
    stage.world.attach(id, stage.world.store(Segment));
    setSegment(stage, id, x1 - x0, y1 - y0);
    transform.x[id] = options.x ?? x0 + shape.pivotX[id];
    transform.y[id] = options.y ?? y0 + shape.pivotY[id];
  };
});
