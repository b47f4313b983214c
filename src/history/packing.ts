// Events as a string of digits, for the log in memory and for replay files. The format is in docs/replay-format.md.
import { fail } from '../errors/error.js';
import type { Data } from '../input/data.js';
import { EVENT_FIELDS } from '../input/events.js';
import type { GameEvent, Logged } from '../input/events.js';

export interface Pack {
  /** That of the first event. */
  readonly tick: number;
  readonly digits: string;
  /** All that is not a number, in the order in which the digits ask for it. */
  readonly values: readonly Data[];
}

export const PACK_SIZE = 256;
const MAX_FIELDS = 130;
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
// What a value's first digit means. Those below DECIMAL are twentieths from −1 to 1, as a gamepad's levels are.
const [DECIMAL, STEP, SINGLE, DOUBLE, LISTED, SAME] = [41, 47, 48, 49, 50, 51];
const POWERS = [1, 10, 100, 1000, 10000, 100000];
const MAX_WHOLE = 0x100000000;

function flatten(event: GameEvent): Data[] {
  if (event.type === 'gamepad') return [event.index, event.buttons.length, ...event.buttons, ...event.axes];
  return EVENT_FIELDS[event.type].map(([name]) => Reflect.get(event, name) as Data);
}

function toFields(type: string, flat: readonly Data[]): object {
  if (type === 'gamepad') {
    const end = 2 + Number(flat[1]);
    return { type, buttons: flat.slice(2, end), axes: flat.slice(end), index: flat[0] };
  }
  const fields = Object.hasOwn(EVENT_FIELDS, type) ? EVENT_FIELDS[type as GameEvent['type']] : [];
  const event: Record<string, unknown> = { type };
  for (let i = 0; i < fields.length; i++) event[fields[i][0]] = flat[i];
  return event;
}

class Writer {
  readonly codes: number[] = [];
  readonly values: Data[] = [];
  private readonly bits = new DataView(new ArrayBuffer(8));

  digit(digit: number): void {
    this.codes.push(DIGITS.charCodeAt(digit));
  }

  /** Five bits to a digit, lowest first; 32 is added while more follow. */
  count(value: number): void {
    for (; value >= 32; value = Math.floor(value / 32)) this.digit(32 + (value % 32));
    this.digit(value);
  }

  value(value: Data, last: Data | undefined): void {
    if (typeof value !== 'number') {
      this.values.push(value);
      return this.digit(LISTED);
    }
    if (Math.abs(value) <= 1 && Math.round(value * 20) / 20 === value)
      return this.digit(Math.round(value * 20) + 20);
    if (Number.isInteger(value) && Number.isInteger(last) && Math.abs(value - (last as number)) < 16)
      return this.signed(STEP, value - (last as number));
    for (let places = 0; places < POWERS.length; places++) {
      const whole = Math.round(value * POWERS[places]);
      if (Math.abs(whole) < MAX_WHOLE && whole / POWERS[places] === value)
        return this.signed(DECIMAL + places, whole);
    }
    const single = Math.fround(value) === value;
    this.digit(single ? SINGLE : DOUBLE);
    this.bits[single ? 'setFloat32' : 'setFloat64'](0, value);
    this.count(this.bits.getUint32(0));
    if (!single) this.count(this.bits.getUint32(4));
  }

  private signed(tag: number, whole: number): void {
    this.digit(tag);
    this.count(whole < 0 ? -2 * whole - 1 : 2 * whole);
  }
}

class Reader {
  private at = 0;
  private listed = 0;
  private readonly bits = new DataView(new ArrayBuffer(8));

  constructor(private readonly pack: Pack) {}

  get done(): boolean {
    return this.at >= this.pack.digits.length;
  }

  digit(): number {
    const digit = this.done ? -1 : DIGITS.indexOf(this.pack.digits[this.at++]);
    return digit >= 0 ? digit : this.refuse();
  }

  count(): number {
    for (let value = 0, scale = 1; scale < 1e12; scale *= 32) {
      const digit = this.digit();
      value += (digit & 31) * scale;
      if (digit < 32) return value;
    }
    return this.refuse();
  }

  value(tag: number, last: Data | undefined): Data {
    if (tag < DECIMAL) return (tag - 20) / 20;
    if (tag === LISTED)
      return this.listed < this.pack.values.length ? this.pack.values[this.listed++] : this.refuse();
    const count = this.count();
    const whole = count % 2 === 0 ? count / 2 : -(count + 1) / 2;
    if (tag <= STEP) return tag === STEP ? Number(last) + whole : whole / POWERS[tag - DECIMAL];
    this.bits.setUint32(0, count);
    if (tag === SINGLE) return this.bits.getFloat32(0);
    this.bits.setUint32(4, this.count());
    return this.bits.getFloat64(0);
  }

  refuse(): never {
    return fail(
      'invalid-value',
      'replay',
      `packed input from tick ${this.pack.tick} is garbled at digit ${this.at}.`,
    );
  }
}

/** Each event is written as it differs from the last of its channel: its type, and for a gamepad, which one. */
export function pack(entries: readonly Logged[]): Pack {
  const writer = new Writer();
  const channels = new Map<string, { index: number; last: Data[] }>();
  let previous = entries[0].tick;
  for (const { tick, event } of entries) {
    const name = event.type === 'gamepad' ? String(event.index) : event.type;
    const channel = channels.get(name) ?? { index: channels.size, last: [] };
    if (channel.index === channels.size) writer.values.push(event.type);
    channels.set(name, channel);
    const flat = flatten(event);
    const { last } = channel;
    writer.count(tick - previous);
    writer.count(channel.index);
    writer.count(flat.length);
    for (let i = 0; i < flat.length;) {
      let same = 0;
      while (SAME + same < 64 && typeof flat[i + same] === 'number' && flat[i + same] === last[i + same])
        same++;
      if (same > 0) writer.digit(SAME + same - 1);
      else writer.value(flat[i], last[i]);
      i += same || 1;
    }
    channel.last = flat;
    previous = tick;
  }
  let digits = '';
  for (let i = 0; i < writer.codes.length; i += 8192)
    digits += String.fromCharCode(...writer.codes.slice(i, i + 8192));
  return { tick: entries[0].tick, digits, values: writer.values };
}

/** The events are not checked. */
export function unpack(packed: Pack): Logged[] {
  const reader = new Reader(packed);
  const channels: { type: string; last: Data[] }[] = [];
  const entries: Logged[] = [];
  for (let { tick } = packed; !reader.done;) {
    tick += reader.count();
    const index = reader.count();
    const length = reader.count();
    if (index > channels.length || length > MAX_FIELDS || entries.length === PACK_SIZE) reader.refuse();
    if (index === channels.length) {
      const type = reader.value(LISTED, undefined);
      channels.push({ type: typeof type === 'string' ? type : reader.refuse(), last: [] });
    }
    const { type, last } = channels[index];
    const flat: Data[] = [];
    while (flat.length < length) {
      const tag = reader.digit();
      if (tag < SAME) flat.push(reader.value(tag, last[flat.length]));
      for (let n = SAME; n <= tag; n++)
        flat.push(typeof last[flat.length] === 'number' ? last[flat.length] : reader.refuse());
    }
    channels[index].last = flat;
    entries.push({ tick, event: toFields(type, flat) as GameEvent });
  }
  return entries;
}
