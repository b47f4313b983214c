import type { Data } from 'escapement';
import type { Properties } from '../model.js';
import { isFields, Item, MAX_DEPTH, toNumber } from './item.js';
import type { Reuse } from './reuse.js';

/** JSON gives no types for the members of a class. A colour is known there by the way in which Tiled writes one. */
function typeOf(value: unknown): string {
  if (typeof value === 'string') return /^#[\da-f]{8}$/.test(value) ? 'color' : 'string';
  if (typeof value === 'number') return 'float';
  return typeof value === 'boolean' ? 'bool' : Array.isArray(value) ? 'list' : 'class';
}

function valueOf(property: Item, depth: number): Data {
  if (depth > MAX_DEPTH) property.refuse(`it nests more than ${MAX_DEPTH} deep. Flatten it.`);
  const { value, properties } = property.fields;
  if (value === null) return null;
  const type = property.text('type') || (typeof value === 'string' ? 'string' : typeOf(value));
  if (type === 'bool') return property.flag('value');
  if (type === 'color') return property.color('value');
  if (type === 'class') return membersOf(property, properties ? 'properties' : 'value', depth + 1);
  if (type === 'list') {
    const items = value ?? [];
    if (!Array.isArray(items)) return property.wrong('value', 'a list');
    const typed = (item: unknown) =>
      isFields(item) && ('value' in item || 'type' in item) ? item : { type: typeOf(item), value: item };
    return Object.freeze(
      items.map((item) => valueOf(new Item(typed(item), property.url, property.place), depth + 1)),
    );
  }
  if (!['int', 'float', 'object'].includes(type))
    return typeof value === 'object' ? property.wrong('value', 'text') : String(value ?? '');
  const number = toNumber(value === '' ? 0 : (value ?? 0));
  return Number.isFinite(number) ? number + 0 : property.wrong('value', 'a number');
}

function membersOf(owner: Item, field: string, depth: number): Properties {
  const all = owner.fields[field];
  // Before Tiled 1.2, JSON held properties by name too, with their types beside them.
  const types = owner.child('propertytypes').fields;
  const members = isFields(all)
    ? Object.entries(all).map(([name, value]) =>
        owner.within(`property "${name}"`, {
          name,
          value,
          type: Object.hasOwn(types, name) ? types[name] : typeOf(value),
        }),
      )
    : owner.list(field, 'property');
  return Object.freeze(
    Object.fromEntries(members.map((member) => [member.text('name'), valueOf(member, depth)])),
  );
}

export const propertiesOf = (owner: Item): Properties => membersOf(owner, 'properties', 0);

/** An owner's properties over those that it inherits, of which later ones lie over earlier. */
export function inherit(owner: Item, inherited: readonly Properties[], reuse: Reuse): Properties {
  for (const properties of inherited) reuse.count(properties, owner);
  const all = [...inherited, propertiesOf(owner)].flatMap((properties) => Object.entries(properties));
  return Object.freeze(Object.fromEntries(all));
}
