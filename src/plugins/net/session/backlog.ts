import type { Incoming } from 'escapement';
import { MAX_COORDINATE } from '../../../protocol/limits.js';
import type { Row } from '../../../protocol/messages.js';
import { typeOf } from './held.js';

/** A button counts as down past this level, and a stick as pushed past about this tilt. */
const [DOWN, PUSHED] = [0.5, 0.6];
/** While no more than this many rows wait, each flick of a stick keeps a row of its own. */
const MOST_FLICKS = 3;

const toHundredths = (value: number): number =>
  Math.round(Math.min(Math.max(value, -MAX_COORDINATE), MAX_COORDINATE) * 100) / 100;

/** Rounded away from zero, so that what was past a threshold stays past it, and without the zeros at the end. */
function toLevels(values: readonly number[]): number[] {
  const levels = values.map(
    (value) => (Math.sign(value) * Math.ceil(Math.abs(value) * 100 - 1e-9)) / 100 + 0,
  );
  while (levels.at(-1) === 0) levels.pop();
  return levels;
}

/** The event, with what is analogue in it made short to write. */
export function rounded(event: Incoming): Incoming {
  if ('x' in event) return { ...event, x: toHundredths(event.x), y: toHundredths(event.y) };
  if (event.type === 'wheel')
    return { ...event, deltaX: toHundredths(event.deltaX), deltaY: toHundredths(event.deltaY) };
  if (event.type !== 'gamepad') return event;
  return { ...event, axes: toLevels(event.axes), buttons: toLevels(event.buttons) };
}

/** Names those of a gamepad's axes or buttons that are past a threshold. */
const past = (levels: Row[number] | undefined, threshold: number): string =>
  ((levels ?? []) as number[])
    .flatMap((level, i) => (Math.abs(level) > threshold ? Math.sign(level) * (i + 1) : []))
    .join();

const deviceOf = (type: string): string => (type.startsWith('pointer') ? 'pointer' : type);

interface Waiting {
  row: Row;
  /** Whether it presses, releases or says something. No later movement of its device is moved ahead of it. */
  readonly edge: boolean;
}

/** Input that waits to be sent. A movement replaces the one before it, so that only edges pile up. */
export class Backlog {
  private waiting: Waiting[] = [];
  /** The buttons that were last down on each gamepad. */
  private readonly buttons = new Map<unknown, string>();

  get length(): number {
    return this.waiting.length;
  }

  get hasEdge(): boolean {
    return this.waiting.some(({ edge }) => edge);
  }

  add(row: Row): void {
    const type = typeOf(row);
    let edge = type !== 'pointermove' && type !== 'wheel';
    if (type === 'blur') this.buttons.clear();
    if (type === 'gamepad') {
      const down = past(row[2], DOWN);
      edge = down !== (this.buttons.get(row[3]) ?? '');
      this.buttons.set(row[3], down);
    }
    if (edge || !this.merge(row, type)) this.waiting.push({ row, edge });
  }

  /** Takes rows from the front for as long as `fits` says, and at least one. */
  take(fits: (row: Row, count: number) => boolean): Row[] {
    const end = this.waiting.findIndex(({ row }, i) => !fits(row, i + 1) && i > 0);
    return this.waiting.splice(0, end < 0 ? Infinity : end).map(({ row }) => row);
  }

  private merge(row: Row, type: string): boolean {
    const { waiting } = this;
    for (let i = waiting.length - 1; i >= 0; i--) {
      const { row: old, edge } = waiting[i];
      if (edge && (typeOf(old) === 'blur' || deviceOf(typeOf(old)) === deviceOf(type))) return false;
      // The fourth item tells pointers apart, and gamepads too.
      if (old[0] !== row[0] || old[3] !== row[3]) continue;
      const flicked = type === 'gamepad' && past(old[1], PUSHED) !== past(row[1], PUSHED);
      if (flicked && waiting.length < MOST_FLICKS) return false;
      const sum = (k: number): number => toHundredths(Number(old[k] ?? 0) + Number(row[k] ?? 0));
      waiting[i].row = type === 'wheel' ? [row[0], sum(1), sum(2)] : row;
      return true;
    }
    return false;
  }
}
