// Bodies and grounds for the tests of walkers and one-way solids.
import { Solid } from 'escapement';
import { range } from './index.js';

export const tanOf = (degrees) => Math.tan((degrees * Math.PI) / 180);
export const track = (game, ticks, read) => range(ticks).map((i) => (game.run(1), read(i)));
export const block = (game, x, y, width, height, solid) =>
  game.add.rect({ x, y, width, height }).with(Solid, { type: 'static', ...solid });

/** Each makes a shape that is 20 wide and at most 30 high. */
export const BODIES = {
  rect: ({ add }) => add.rect({ width: 20, height: 30 }),
  circle: ({ add }) => add.circle({ radius: 10 }),
  capsule: ({ add }) => add.rect({ width: 20, height: 30, corner: 10, anchor: [0.5, 1] }),
  rounded: ({ add }) => add.rect({ width: 20, height: 30, corner: 4, anchor: 'center' }),
  oval: ({ add }) => add.oval({ width: 20, height: 30 }),
  hexagon: ({ add }) => add.polygon({ points: [0, 0, 10, -4, 10, -26, 0, -30, -10, -26, -10, -4] }),
  image: ({ add }) => add.image({ source: 'sheet', width: 20, anchor: [0.5, 1] }),
  group: ({ add }) =>
    add.group().add(add.rect({ x: -10, y: -18, width: 20, height: 18 }), add.circle({ y: -23, radius: 7 })),
};

export const middleOf = (shape) => (shape.left + shape.right) / 2;

/** A body of that kind, with the middle of its lowest edge at (x, y). */
export function bodyAt(game, kind, x, y) {
  const shape = BODIES[kind](game);
  return shape.move(x - middleOf(shape), y - shape.bottom);
}

const spans = (points) => points.slice(1).map((to, i) => [...points[i], ...to]);
const under = (game, [x0, y0, x1, y1], floor) =>
  game.add.polygon({ points: [x0, y0, x1, y1, x1, floor, x0, floor] });
const floorOf = (points) => Math.max(...points.map(([, y]) => y)) + 40;

/** Each makes shapes whose top runs through a list of points, from left to right. */
export const GROUNDS = {
  terrain: (game, points) => [
    game.add.polygon({
      points: [...points.flat(), points.at(-1)[0], floorOf(points), points[0][0], floorOf(points)],
    }),
  ],
  polygons: (game, points) => spans(points).map((span) => under(game, span, floorOf(points))),
  lines: (game, points) => spans(points).map(([x0, y0, x1, y1]) => game.add.line({ x0, y0, x1, y1 })),
  planks: (game, points) =>
    spans(points).map(([x, y, x1, y1]) =>
      game.add.rect({
        x,
        y,
        width: Math.hypot(x1 - x, y1 - y),
        height: 10,
        angle: (Math.atan2(y - y1, x1 - x) * 180) / Math.PI,
      }),
    ),
  tiles: (game, points) =>
    spans(points).flatMap(([x0, y0, x1, y1]) => {
      const count = Math.ceil((x1 - x0) / 32);
      const at = (i) => [x0 + ((x1 - x0) * i) / count, y0 + ((y1 - y0) * i) / count];
      return range(count).map((i) =>
        under(game, [...at(i), ...at(i + 1)], Math.max(at(i)[1], at(i + 1)[1]) + 16),
      );
    }),
};

export const lay = (game, kind, points, solid) =>
  GROUNDS[kind](game, points).map((shape) => shape.with(Solid, { type: 'static', ...solid }));

/** The y of such a top at x. */
export function heightAt(points, x) {
  const [x0, y0, x1, y1] = spans(points).find((span) => x <= span[2]);
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
