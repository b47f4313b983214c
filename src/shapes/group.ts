import { GROUP, ROOT } from '../components/shape.js';
import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import { MAX_NESTING } from '../spatial/matrix.js';
import { idIn } from './drawable.js';
import { recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import { Shape } from './shape.js';

/** Shapes that move, turn, scale, fade and are removed as one. */
export class Group extends Shape {
  /** Its children, back to front. */
  get children(): Shape[] {
    return this.ref.stage.tree
      .childrenOf(this.ref.live('children'))
      .map((id) => this.ref.stage.handle<Shape>(id));
  }

  /** Takes shapes in, in front of its other children. They keep their coordinates, now read as the group's. */
  add(...children: Shape[]): this {
    const { stage } = this.ref;
    const id = this.ref.live('group.add');
    const ids = children.map((child) => idIn(stage, 'group.add', child, Shape, 'a shape'));
    for (const child of ids) {
      if (stage.tree.isWithin(id, child))
        fail('cycle', 'group.add', `group ${child} would be inside itself. Detach this group from it first.`);
      check.limit(
        'group.add',
        'levels of groups',
        stage.tree.depthOf(id) + 1 + stage.tree.heightOf(child),
        MAX_NESTING,
      );
    }
    for (const child of ids) stage.reparent(child, id);
    return this.settle();
  }

  /** Puts a child back on the stage, in front. It keeps its coordinates. */
  detach(child: Shape): this {
    const { stage } = this.ref;
    const id = idIn(stage, 'group.detach', child, Shape, 'a shape');
    if (stage.data.shape.parent[id] !== this.ref.live('group.detach'))
      fail('invalid-value', 'group.detach', `${child} is not a child of this group. Check its \`parent\`.`);
    stage.reparent(id, ROOT);
    return this.settle();
  }

  private settle(): this {
    if (this.ref.stage.data.shape.anchored[this.id] !== 0) this.ref.stage.reanchor(this.id);
    return this;
  }
}

export const groupRecipe = recipe<ShapeOptions>(GROUP, [], () => () => undefined);
