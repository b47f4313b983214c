// Entities and state as text.
import { KINDS } from '../components/shape.js';
import { decode } from '../ecs/component.js';
import type { FieldLayout } from '../ecs/component.js';
import { Entity } from '../ecs/entity.js';
import type { Store } from '../ecs/store.js';
import type { Runtime } from '../game/runtime.js';
import { entriesOf } from '../history/state/containers.js';
import { stepInto } from '../input/data.js';

export function kindOf({ insides }: Runtime, id: number): string {
  const { data } = insides.stage;
  return data.shapes.has(id)
    ? KINDS[data.shape.kind[id]]
    : (data.extensions.elementsOf(id)?.kindOf(id) ?? 'entity');
}

export function titleOf(runtime: Runtime, id: number): string {
  const name = runtime.insides.stage.data.names.get(id);
  return `#${id} ${kindOf(runtime, id)}${name === undefined ? '' : ` ${name}`}`;
}

/** A store's fields that mean something to a person, each with its place among the columns. */
export const shownFields = ({ component }: Store): [number, FieldLayout][] =>
  [...component.layout.entries()].filter(([, field]) => !component.traits.hidden?.includes(field.name));

export function formatField(field: FieldLayout, stored: number): string {
  if (field.type === 'entity') return stored === 0 ? 'null' : `entity #${stored}`;
  // Its column has only a hash of the text.
  if (field.type === 'string') return `text #${stored.toString(16)}`;
  return String(decode(field, stored));
}

/** A value of `game.state`, on one line. A container is only named. */
export function formatValue(value: unknown): string {
  if (value instanceof Entity) return value.alive ? `entity #${value.id}` : 'removed entity';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString();
  if (typeof value === 'function') return 'function';
  if (typeof value !== 'object' || value === null) return String(value);
  const size =
    value instanceof Map || value instanceof Set
      ? value.size
      : Array.isArray(value) || ArrayBuffer.isView(value)
        ? (value as unknown[]).length
        : undefined;
  return `${Object.getPrototypeOf(value)?.constructor?.name || 'Object'}${size === undefined ? '' : `(${size})`}`;
}

/** What each plugin shows of itself, or else why it cannot. */
export function describePlugins({ insides }: Runtime): Record<string, unknown> {
  const describe = (plugin: (typeof insides.plugins)[0]): unknown => {
    try {
      return plugin.inspect();
    } catch (error) {
      return (error as Error).message;
    }
  };
  return Object.fromEntries(insides.plugins.map((plugin) => [plugin.name, describe(plugin)]));
}

/** The first `most` values in `game.state` and in the plugins' states, depth first, by their paths. */
export function stateLeaves(runtime: Runtime, most: number): Map<string, string> {
  const { root, kinds } = runtime.state;
  const leaves = new Map<string, string>();
  const seen = new Set<unknown>();
  const visit = (label: string, value: unknown, depth: number): void => {
    const kind = seen.has(value) || depth > 16 ? null : kinds.of(value);
    const entries = kind ? entriesOf(value as object, kind) : [];
    if (entries.length === 0 && depth > 0) leaves.set(label, formatValue(value));
    if (kind) seen.add(value);
    for (const [key, item] of entries) if (leaves.size < most) visit(stepInto(label, key), item, depth + 1);
  };
  visit('state', root, 0);
  visit('plugins', describePlugins(runtime), 0);
  return leaves;
}
