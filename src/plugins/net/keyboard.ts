// Shares one machine's devices among the players, when there is no server.
import { EscapementError } from 'escapement';
import type { GameInput, PluginHost, Seat } from 'escapement';
import { must, OBJECT } from '../rules.js';
import type { Rule } from '../rules.js';

/** One player's share of a keyboard: for each key that is pressed, the key that the game sees. */
export type KeyMap = Readonly<Record<string, string>>;
/** For each player, from the keyboard's codes to that player's. */
export type KeyMaps = readonly ReadonlyMap<string, string>[];

const CODE: Rule = [
  'the code of a key, such as "KeyW"',
  (value) => typeof value === 'string' && /^\w{1,64}$/.test(value),
];

export function checkKeys(call: string, keys: readonly (KeyMap | undefined)[], players: number): KeyMaps {
  const refuse = (problem: string): never => {
    throw new EscapementError('invalid-value', `${call}: ${problem}`);
  };
  if (keys.length > players)
    refuse(`keys has ${keys.length} entries for ${players} players. Give at most one for each.`);
  const maps = Array.from({ length: players }, (_, index) => {
    const given = must(call, `keys[${index}]`, keys[index] ?? {}, OBJECT);
    if (Symbol.iterator in given)
      refuse(`keys[${index}] must be a plain object, such as { KeyW: 'ArrowUp' }.`);
    const map = new Map(Object.entries(given));
    for (const [from, to] of map) {
      must(call, `each name in keys[${index}]`, from, CODE);
      must(call, `keys[${index}].${from}`, to, CODE);
      if (/^(Pointer|Gamepad)/.test(from) && (from !== 'Pointer' || to !== from))
        refuse(
          `keys[${index}] cannot map ${from}. Map keys, or hand over the whole pointer with { Pointer: 'Pointer' }.`,
        );
    }
    return map;
  });
  if (maps.filter((map) => map.has('Pointer')).length > 1)
    refuse('keys gives the pointer to several players. Give it to one.');
  return maps;
}

export const pointerOwner = (maps: KeyMaps): number =>
  Math.max(
    maps.findIndex((map) => map.has('Pointer')),
    0,
  );

/** Returns the function that hands an event of the game's own devices to the players whose it is. */
export function shareDevices(
  host: PluginHost,
  seats: readonly Seat[],
  maps: KeyMaps,
): (event: Required<GameInput>) => void {
  let held: readonly string[] = [];
  host.keep({ save: () => held, load: (saved) => void (held = saved) });
  const pointing = seats[pointerOwner(maps)];
  const seenAs = (index: number, code: string): string | undefined =>
    maps[index].get(code) ?? (index === 0 && !maps.some((map) => map.has(code)) ? code : undefined);

  function press(key: string, down: boolean): void {
    held = [...held.filter((other) => other !== key), ...(down ? [key] : [])];
    seats.forEach((seat, index) => {
      const code = seenAs(index, key);
      if (code === undefined) return;
      // Several keys may stand for one.
      seat.apply({ type: held.some((other) => seenAs(index, other) === code) ? 'keydown' : 'keyup', code });
    });
  }

  return (event) => {
    if ('code' in event) press(event.code, event.type === 'keydown');
    else if (event.type === 'gamepad') seats[event.index]?.apply({ ...event, index: 0 });
    else if ('text' in event) (seats.find(({ input }) => input.line) ?? seats[0]).apply(event);
    else if (event.type !== 'blur') pointing.apply(event);
    else {
      held = [];
      for (const seat of seats) seat.apply(event);
    }
  };
}
