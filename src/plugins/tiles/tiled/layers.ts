import type { Files } from '../files/files.js';
import { PLAIN_LAYER } from '../model.js';
import type { LayerBase } from '../model.js';
import { Item, MAX_DEPTH, MAX_NUMBER } from './item.js';
import { inherit } from './properties.js';
import type { Reuse } from './reuse.js';

/** A layer that is no group, with what its groups give it. */
export interface Leaf {
  readonly item: Item;
  readonly type: string;
  readonly base: LayerBase;
}

const TYPES = ['tilelayer', 'objectgroup', 'imagelayer', 'group'];

const multiply = (a: number, b: number): number =>
  [16, 8, 0].reduce(
    (rgb, shift) => rgb | (Math.round((((a >> shift) & 0xff) * ((b >> shift) & 0xff)) / 0xff) << shift),
    0,
  );

function tintOf(files: Files, item: Item): string {
  const tint = item.color('tintcolor');
  if (!tint || item.text('tintcolor').startsWith('#')) return tint ?? '#ffffff';
  files.warn(
    item.url,
    item.place,
    'its tint lacks a "#", so it is left out, as in Tiled. Choose it again there.',
  );
  return '#ffffff';
}

function parallaxOf(item: Item, name: string, outer: number): number {
  const factor = outer * item.number(name, 1);
  if (Math.abs(factor) <= MAX_NUMBER) return factor;
  return item.refuse(`with its groups', its parallax factor is ${factor}. Keep it within ±${MAX_NUMBER}.`);
}

function baseOf(files: Files, reuse: Reuse, item: Item, group: Omit<LayerBase, 'name'>): LayerBase {
  const tint = tintOf(files, item);
  const alpha = parseInt(tint.slice(7) || 'ff', 16) / 0xff;
  // Before Tiled 0.15, an image layer's offset was its x and y.
  const offset = (axis: string): number =>
    item.number(`offset${axis}`, item.text('type') === 'imagelayer' ? item.number(axis, 0) : 0);
  return {
    name: item.text('name'),
    class: item.text('class'),
    properties: inherit(item, [group.properties], reuse),
    visible: item.flag('visible', true) && group.visible,
    opacity: group.opacity * alpha * Math.min(Math.max(item.number('opacity', 1), 0), 1),
    tint: multiply(group.tint, parseInt(tint.slice(1, 7), 16)),
    offsetX: group.offsetX + offset('x'),
    offsetY: group.offsetY + offset('y'),
    parallaxX: parallaxOf(item, 'parallaxx', group.parallaxX),
    parallaxY: parallaxOf(item, 'parallaxy', group.parallaxY),
  };
}

/** The layers of a map or a group, back to front. */
export function leavesOf(files: Files, reuse: Reuse, parent: Item, group = PLAIN_LAYER, depth = 0): Leaf[] {
  if (depth > MAX_DEPTH) parent.refuse(`its groups nest more than ${MAX_DEPTH} deep. Flatten them.`);
  return new Item(parent.fields, parent.url).list('layers', 'layer').flatMap((item) => {
    const [type, mode, base] = [
      item.text('type'),
      item.text('mode', 'normal'),
      baseOf(files, reuse, item, group),
    ];
    if (mode !== 'normal')
      files.warn(
        item.url,
        item.place,
        `the blend mode "${mode}" is not drawn. The layer is blended normally.`,
      );
    if (type === 'group') return leavesOf(files, reuse, item, base, depth + 1);
    return TYPES.includes(type) ? { item, type, base } : item.wrong('type', `one of ${TYPES.join(', ')}`);
  });
}
