import { EscapementError } from 'escapement';
import type { Incoming } from 'escapement';
import { MAX_MESSAGE_BYTES, MAX_ROWS } from '../../../protocol/limits.js';
import type { ClientMessage, Row } from '../../../protocol/messages.js';
import { checkRow } from '../../../protocol/read-row.js';
import { toRow } from '../../../protocol/rows.js';
import { Backlog, rounded } from './backlog.js';
import { bytesOf } from './connection.js';
import { Held, typeOf } from './held.js';
import type { Ledger } from './ledger.js';

/** All that is sent is paid for from one allowance, which grows by this much a second, up to `MOST_SAVED`. */
const [BYTES_A_SECOND, MOST_SAVED] = [1650, 200];
/** Movement leaves this much of it for edges. */
const RESERVE = 100;
/** An edge waits no longer than this for the allowance, and one message then takes about this many bytes. */
const [LONGEST_WAIT_MS, MOST_BYTES] = [100, 1500];
const MOST_ROW_BYTES = MAX_MESSAGE_BYTES - 100;
const [MOST_UNANSWERED, MOST_WAITING] = [60, 16_384];
/** More than this many are arrears, which wait for the allowance. */
const MOST_DIGESTS = 40;

const sizeOf = (row: Row): number => bytesOf(JSON.stringify(row));

/** Turns this screen's input and digests into messages, at a rate that no room objects to. */
export class Sender {
  private readonly backlog = new Backlog();
  /** What this screen's player really holds. */
  private readonly held = new Held();
  private allowance = MOST_SAVED;
  private earnedAt = 0;
  private overdueAt = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly send: (message: ClientMessage) => number,
  ) {}

  say(message: ClientMessage): void {
    this.allowance -= this.send(message);
  }

  take(event: Incoming): void {
    const row = toRow(rounded(event));
    if (!row) return;
    const call = event.type === 'message' ? 'game.send' : 'input.push';
    const refuse = (problem: string): never => {
      throw new EscapementError('limit', `${call}: ${problem}`);
    };
    try {
      checkRow(row);
    } catch (error) {
      throw new EscapementError(
        'invalid-value',
        `${call}: no room would take this. ${(error as Error).message}`,
      );
    }
    if (sizeOf(row) > MOST_ROW_BYTES)
      refuse(`this takes ${sizeOf(row)} bytes, past a room's limit of ${MOST_ROW_BYTES}. Send it in parts.`);
    if (this.backlog.length >= MOST_WAITING)
      refuse(`${MOST_WAITING} events are waiting to be sent to the room already. Send fewer.`);
    this.held.apply(row);
    this.backlog.add(row);
  }

  /**
   * After a new line has brought the room's log up to date: sends again what never reached it, and then whatever makes
   * the room's idea of what is held right. With `stale`, presses and movements are too old to be wanted.
   */
  restore(stale: boolean): void {
    const { ledger, backlog } = this;
    const isWanted = (row: Row): boolean => !stale || ['message', 'text', 'edit'].includes(typeOf(row));
    const rows = [...ledger.dropGuesses(), ...backlog.take(() => true)].filter(isWanted);
    const held = ledger.held.copy();
    for (const row of rows) held.apply(row);
    for (const row of [...rows, ...held.changesTo(this.held)]) backlog.add(row);
  }

  /** Sends the input that waits, for a tick, if it can be afforded. */
  sendInput(player: number, tick: number, now: number): void {
    const { backlog, ledger } = this;
    this.earn(now);
    // What a stalled line holds arrives all at once, so there must not be much of it.
    if (backlog.length === 0 || ledger.guesses.length >= MOST_UNANSWERED) return;
    if (backlog.hasEdge ? this.allowance < 0 && now < this.overdueAt : this.allowance < RESERVE) return;
    let bytes = 0;
    const rows = backlog.take((row, count) => (bytes += sizeOf(row)) <= MOST_BYTES && count <= MAX_ROWS);
    const size = rows.reduce((sum, row) => sum + sizeOf(row), 0);
    this.overdueAt = now + LONGEST_WAIT_MS * Math.max(size / MOST_BYTES, 1);
    ledger.guess([tick, player, ...rows]);
    this.say(['i', tick, ...rows]);
  }

  /** Sends, and takes from the list, the first run of digests that are evenly spaced. */
  sendDigests(digests: [tick: number, digest: number][], now: number): void {
    this.earn(now);
    if (digests.length === 0 || (digests.length > MOST_DIGESTS && this.allowance < 0)) return;
    const [[first], [second] = [first + 1]] = digests;
    const every = second - first;
    const end = digests.findIndex(([tick], i) => i === MOST_DIGESTS || tick !== first + i * every);
    this.say(['h', first, every, ...digests.splice(0, end < 0 ? Infinity : end).map(([, digest]) => digest)]);
  }

  /** A debt of more than a second's worth is forgiven, so that movement goes on soon after a long message. */
  private earn(now: number): void {
    const earned = ((now - this.earnedAt) * BYTES_A_SECOND) / 1000;
    this.allowance = Math.min(Math.max(this.allowance, -BYTES_A_SECOND) + earned, MOST_SAVED);
    this.earnedAt = now;
  }
}
