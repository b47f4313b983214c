import { EscapementError } from 'escapement';
import type { Point, Shape } from 'escapement';
import { isObject, must } from '../rules.js';
import { Body } from './body.js';
import type { Context } from './context.js';

/** The shape, if it is this game's, is alive and has a `Body`. */
export function requireBody(call: string, { game }: Context, shape: Shape): Shape {
  const isHandle = (value: unknown): boolean =>
    isObject(value) && typeof value.has === 'function' && 'alive' in value;
  must(call, 'the body', shape, ['a shape', isHandle]);
  if (!shape.alive)
    throw new EscapementError('dead-handle', `${call}: ${shape} is gone. Check \`alive\` first.`);
  must(call, 'the body', shape, [
    'a shape of this game',
    () => game.world.isAlive(shape.id) && game.entity(shape.id) === shape,
  ]);
  if (!shape.has(Body))
    throw new EscapementError(
      'missing-component',
      `${call}: ${shape} has no Body. Add one with \`with(Body)\`.`,
    );
  return shape;
}

/** A copy of a vector whose parts are numbers of at most this size. */
export function vectorWithin(call: string, name: string, given: Point, most: number): Point {
  const { x, y } = must(call, name, given, ['an object with x and y', isObject]);
  const fits = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) <= most;
  const rule = [`a number within ${most} of 0`, fits] as const;
  return { x: must(call, `${name}'s x`, x, rule) + 0, y: must(call, `${name}'s y`, y, rule) + 0 };
}
