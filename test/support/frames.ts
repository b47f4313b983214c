import * as draw from '../../src/systems/render/draw-list.js';
import { flatten } from '../../src/systems/render/flatten.js';
import { Render } from '../../src/systems/render/render.js';

export function renderOf(game) {
  const { stage, schedule } = game.engine;
  const size = { width: 800, height: 600, background: 0 };
  return new Render(stage.data, stage.tree, game.camera, schedule, size);
}

/** What a picture shows, back to front. `outline` is on the stage: a path's points, or else three corners of the frame. */
export function itemsOf(picture) {
  const found = [];
  flatten(picture, ({ items: m, points, texts }, context) => {
    const [x, y, width, height] = m.subarray(draw.X);
    const op = m[draw.OP];
    const own =
      op === draw.PATH || op === draw.POLYLINE
        ? [...points.subarray(x, x + y * 2)]
        : op === draw.TEXT
          ? [0, 0]
          : [x, y, x + width, y, x, y + height];
    found.push({
      outline: own.map((_, i) => m[i & 1] * own[i & ~1] + m[2 + (i & 1)] * own[i | 1] + m[4 + (i & 1)]),
      fill: m[draw.FILL],
      stroke: m[draw.STROKE],
      content: op === draw.TEXT ? texts[m[draw.SOURCE]].text : op === draw.IMAGE ? m[draw.FRAME] : null,
      context,
    });
  });
  return found;
}

/** The middle of an item that is a box. */
export const middleOf = ({ outline }) => [0, 1].map((i) => (outline[2 + i] + outline[4 + i]) / 2);
