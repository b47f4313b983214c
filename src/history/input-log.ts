import type { Data } from '../input/data.js';
import type { Logged } from '../input/events.js';
import { utf8Length } from '../math/text.js';
import { pack, PACK_SIZE, unpack } from './packing.js';
import type { Pack } from './packing.js';

interface Sealed extends Pack {
  /** Of this pack and all before it: the memory taken, and the least that a file would take. */
  readonly bytes: number;
  readonly fileBytes: number;
}

/** Roughly what an event takes before it is packed, without its data. */
const EVENT_BYTES = 400;

function memoryOf(value: Data | undefined): number {
  if (typeof value === 'string') return 24 + 2 * value.length;
  if (typeof value !== 'object' || value === null) return 24;
  let bytes = 64;
  for (const key in value)
    bytes += (Array.isArray(value) ? 0 : 32 + key.length) + memoryOf(value[key as never]);
  return bytes;
}

const bytesOf = ({ event }: Logged): number =>
  EVENT_BYTES + ('data' in event ? memoryOf(event.data) : 'values' in event ? memoryOf(event.values) : 0);

/** All the input of a run, in order. It is only ever appended to, so a snapshot can share it. */
export class InputLog {
  private sealed: Sealed[] = [];
  /** Whether another log has the same list, which must then be copied before it grows. */
  private shared = false;
  /** The newest events, until there are enough for a pack. */
  private open: Logged[] = [];
  private openBytes = 0;
  /** The pack that was read last. */
  private unpacked: { pack: Sealed; entries: readonly Logged[] } | undefined = undefined;

  static of(entries: readonly Logged[]): InputLog {
    const log = new InputLog();
    for (const entry of entries) log.push(entry);
    return log;
  }

  get length(): number {
    return this.sealed.length * PACK_SIZE + this.open.length;
  }

  get bytes(): number {
    return (this.sealed.at(-1)?.bytes ?? 0) + this.openBytes;
  }

  /** A replay of it takes at least this many bytes. */
  get leastFileBytes(): number {
    return this.sealed.at(-1)?.fileBytes ?? 0;
  }

  get packs(): readonly Pack[] {
    return this.sealed;
  }

  at(index: number): Logged {
    return this.entriesOf(Math.floor(index / PACK_SIZE))[index % PACK_SIZE];
  }

  slice(from = 0): Logged[] {
    return Array.from({ length: this.length - from }, (_, i) => this.at(from + i));
  }

  push(entry: Logged): void {
    this.openBytes += bytesOf(entry);
    if (this.open.push(entry) < PACK_SIZE) return;
    const packed = pack(this.open);
    let { bytes = 0, fileBytes = 0 } = this.sealed.at(-1) ?? {};
    for (const value of packed.values) {
      bytes += memoryOf(value);
      fileBytes += utf8Length(JSON.stringify(value));
    }
    const { length } = packed.digits;
    const sealed = { ...packed, bytes: bytes + 300 + length, fileBytes: fileBytes + length };
    if (this.shared) [this.sealed, this.shared] = [this.sealed.slice(), false];
    this.sealed.push(sealed);
    this.unpacked = { pack: sealed, entries: this.open };
    this.open = [];
    this.openBytes = 0;
  }

  /** A new log with the first `length` entries. Near the end, it costs no more in a long log than in a short one. */
  cut(length: number): InputLog {
    const log = new InputLog();
    const whole = Math.floor(length / PACK_SIZE);
    if (whole === this.sealed.length) {
      log.sealed = this.sealed;
      log.shared = this.shared = true;
      log.open = this.open.slice();
      log.openBytes = this.openBytes;
      for (const entry of log.open.splice(length % PACK_SIZE)) log.openBytes -= bytesOf(entry);
      return log;
    }
    log.sealed = this.sealed.slice(0, whole);
    for (let i = whole * PACK_SIZE; i < length; i++) log.push(this.at(i));
    return log;
  }

  private entriesOf(index: number): readonly Logged[] {
    if (index === this.sealed.length) return this.open;
    const sealed = this.sealed[index];
    if (this.unpacked?.pack !== sealed) this.unpacked = { pack: sealed, entries: unpack(sealed) };
    return this.unpacked.entries;
  }
}
