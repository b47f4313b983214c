// Entities and state as text.
import { KINDS } from '../components/shape.js';
import { decode } from '../ecs/component.js';
import type { FieldLayout } from '../ecs/component.js';
import { Entity } from '../ecs/entity.js';
import type { Store } from '../ecs/store.js';
import { isPlainObject, stepInto } from '../game/data.js';
import type { Engine } from '../game/engine.js';
import { entriesOf } from '../game/state.js';

export function kindOf({ stage }: Engine, id: number): string {
  const { mesh, data } = stage;
  if (data.shapes.has(id)) return KINDS[data.shape.kind[id]];
  return mesh.points.has(id)
    ? 'meshPoint'
    : mesh.lines.has(id)
      ? 'meshLine'
      : mesh.faces.has(id)
        ? 'meshFace'
        : 'entity';
}

export function titleOf(engine: Engine, id: number): string {
  const name = engine.stage.data.names.get(id);
  return `#${id} ${kindOf(engine, id)}${name === undefined ? '' : ` ${name}`}`;
}

/** A store's fields that mean something to a person, each with its place among the columns. */
export const shownFields = ({ component }: Store): [number, FieldLayout][] =>
  [...component.layout.entries()].filter(([, field]) => !component.traits.hidden?.includes(field.name));

export const formatField = (field: FieldLayout, stored: number): string => String(decode(field, stored));

export interface Leaf {
  readonly label: string;
  readonly text: string;
  readonly value: unknown;
  /** The keys that lead to it, if it can be edited. */
  readonly path: readonly (string | number)[] | undefined;
}

function formatValue(value: unknown): string {
  if (value instanceof Entity) return value.alive ? `entity #${value.id}` : 'removed entity';
  return typeof value === 'function'
    ? 'function'
    : typeof value === 'object' && value !== null
      ? (value.constructor?.name ?? 'object')
      : String(value);
}

/** The first `most` values in `game.state`, depth first. */
export function stateLeaves(root: object, most: number): Leaf[] {
  const leaves: Leaf[] = [];
  const seen = new Set<unknown>();
  const visit = (label: string, value: unknown, path: Leaf['path'], depth: number): void => {
    const entries = seen.has(value) || depth > 16 ? undefined : entriesOf(value);
    if (!entries || (entries.length === 0 && depth > 0)) {
      const plain = value === null || ['number', 'string', 'boolean'].includes(typeof value);
      return void leaves.push({
        label,
        value,
        text: entries ? 'empty' : formatValue(value),
        path: plain ? path : undefined,
      });
    }
    seen.add(value);
    const editable = path && (isPlainObject(value) || Array.isArray(value));
    for (const [key, item] of entries) {
      if (leaves.length < most)
        visit(stepInto(label, key), item, editable ? [...path, key] : undefined, depth + 1);
    }
  };
  visit('state', root, [], 0);
  return leaves;
}
