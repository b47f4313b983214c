import type { Files } from '../files/files.js';
import { PLAIN_LAYER } from '../model.js';
import type { LayerBase } from '../model.js';
import { Item, MAX_DEPTH } from './item.js';
import { propertiesOf } from './properties.js';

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

function baseOf(files: Files, item: Item, group: Omit<LayerBase, 'name'>): LayerBase {
  const tint = tintOf(files, item);
  const alpha = parseInt(tint.slice(7) || 'ff', 16) / 0xff;
  // Before Tiled 0.15, an image layer's offset was its x and y.
  const offset = (axis: string): number =>
    item.number(`offset${axis}`, item.text('type') === 'imagelayer' ? item.number(axis, 0) : 0);
  return {
    name: item.text('name'),
    class: item.text('class'),
    properties: Object.freeze({ ...group.properties, ...propertiesOf(item) }),
    visible: item.flag('visible', true) && group.visible,
    opacity: group.opacity * alpha * Math.min(Math.max(item.number('opacity', 1), 0), 1),
    tint: multiply(group.tint, parseInt(tint.slice(1, 7), 16)),
    offsetX: group.offsetX + offset('x'),
    offsetY: group.offsetY + offset('y'),
    parallaxX: group.parallaxX * item.number('parallaxx', 1),
    parallaxY: group.parallaxY * item.number('parallaxy', 1),
  };
}

/** The layers of a map or a group, back to front. */
export function leavesOf(files: Files, parent: Item, group = PLAIN_LAYER, depth = 0): Leaf[] {
  if (depth > MAX_DEPTH) parent.refuse(`its groups nest more than ${MAX_DEPTH} deep. Flatten them.`);
  return new Item(parent.fields, parent.url).list('layers', 'layer').flatMap((item) => {
    const [type, mode, base] = [item.text('type'), item.text('mode', 'normal'), baseOf(files, item, group)];
    if (mode !== 'normal')
      files.warn(
        item.url,
        item.place,
        `the blend mode "${mode}" is not drawn. The layer is blended normally.`,
      );
    if (type === 'group') return leavesOf(files, item, base, depth + 1);
    return TYPES.includes(type) ? { item, type, base } : item.wrong('type', `one of ${TYPES.join(', ')}`);
  });
}
