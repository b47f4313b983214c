// What was done to a game from outside before its first tick is in no log, so running `setup` again would lose it.
// A snapshot has it, but holds the old closures. So the snapshot is translated: each object that the first `setup`
// made gives way to the one in the same place after the new `setup`.
import { loadWorld } from '../ecs/snapshot.js';
import type { SavedWorld } from '../ecs/snapshot.js';
import type { World } from '../ecs/world.js';
import { isPlainObject } from '../input/data.js';
import type { SavedState, StatePart } from './state/state.js';

export interface Origin {
  /** The parts as `setup` left them. */
  readonly afterSetup: readonly unknown[];
  /** The world as the first tick found it. */
  readonly altered: SavedWorld;
}

type Tree = Record<string, unknown> | unknown[] | Map<unknown, unknown>;

const entriesOf = (tree: Tree): Iterable<[unknown, unknown]> =>
  tree instanceof Map || Array.isArray(tree) ? tree.entries() : Object.entries(tree);

/** Call it straight after `setup`. */
export function loadOrigin(world: World, state: StatePart, { afterSetup, altered }: Origin): void {
  const fresh = world.parts.map((part) => part.save());
  const index = world.parts.indexOf(state);
  // The state's containers go on changing, so only their copies are looked into.
  const live = new Set<unknown>(
    [afterSetup, altered.parts, fresh].flatMap((parts) =>
      (parts[index] as SavedState).map((copy) => copy.live),
    ),
  );
  const isTree = (value: unknown): value is Tree =>
    !live.has(value) && (Array.isArray(value) || value instanceof Map || isPlainObject(value));

  const successors = new Map<unknown, unknown>();
  const pair = (old: unknown, next: unknown): void => {
    if (old === next || Object(old) !== old || typeof old !== typeof next || successors.has(old)) return;
    successors.set(old, next);
    if (!isTree(old) || !isTree(next)) return;
    const others = new Map(entriesOf(next));
    for (const [key, value] of entriesOf(old)) pair(value, others.get(key));
  };
  const translate = (value: unknown): unknown => {
    if (successors.has(value)) return successors.get(value);
    if (!isTree(value)) return value;
    const before = [...entriesOf(value)];
    const after = before.map(([key, item]) => [key, translate(item)] as const);
    if (after.every(([, item], i) => Object.is(item, before[i][1]))) return value;
    if (value instanceof Map) return new Map(after);
    return Array.isArray(value) ? after.map(([, item]) => item) : Object.fromEntries(after);
  };
  world.parts.forEach((part, i) => part.foreign || pair(afterSetup[i], fresh[i]));
  loadWorld(world, {
    ...altered,
    parts: altered.parts.map((saved, i) => (world.parts[i].foreign ? saved : translate(saved))),
  });
}
