import type { Files } from '../files/files.js';
import { Item } from './item.js';
import { open, urlOf } from './open.js';
import type { Reuse } from './reuse.js';

/** An object, with what it takes from its template. */
export interface Instance {
  readonly object: Item;
  /** The template's own object, whose properties lie under the instance's. */
  readonly base?: Item;
  /** Where the object's tile is the template's: the tile set in which that file counts it. */
  readonly set?: Item;
}

const SHAPES = ['ellipse', 'capsule', 'point', 'polygon', 'polyline', 'text'];

export class Templates {
  constructor(
    private readonly files: Files,
    private readonly reuse: Reuse,
  ) {}

  async apply(object: Item): Promise<Instance> {
    if (!object.text('template')) return { object };
    const template = await open(this.files, urlOf(this.files, object, 'template'), 'template', object);
    this.reuse.count(template.fields, object);
    if (!template.has('object')) template.wrong('object', 'an object');
    const base = template.child('object');
    const reshaped = SHAPES.some((shape) => object.has(shape));
    const dropped = ['id', 'x', 'y', 'properties', 'propertytypes', ...(reshaped ? SHAPES : [])];
    const inherited = Object.entries(base.fields).filter(([name]) => !dropped.includes(name));
    const fields = { ...Object.fromEntries(inherited), ...object.fields, class: object.class || base.class };
    const set = !object.has('gid') && base.number('gid', 0) !== 0 ? template.child('tileset') : undefined;
    return { object: new Item(fields, object.url, object.place), base, set };
  }
}
