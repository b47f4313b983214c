import type { Hasher } from '../ecs/hasher.js';
import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { lettersOf } from '../math/letters.js';
import { MAX_TYPED } from './events.js';
import type { TypingEvent } from './events.js';
import { fitBetween, limitEdit } from './line-limit.js';
import type { TypedLine } from './line-limit.js';

export type { TypedLine };

/** The options of `input.startTyping`. */
export interface TypingOptions {
  /** What the line begins with. */
  text?: string;
  /** The most letters that it may have. Default: 256. */
  maxLength?: number;
  /** What a screen reader calls it. */
  label?: string;
  /** Where it is on the stage, so that an input method's list, and a phone, keep to it. */
  x?: number;
  y?: number;
}

export interface Editing extends Required<Omit<TypingOptions, 'text'>> {
  readonly line: TypedLine;
  readonly scope: number;
}

const oneLine = (text: string): string => text.replace(/[\t\n\r]/g, ' ');

/** On one line, and cut between letters. */
function toLine(given: string, start: number, end: number, maxLength: number): TypedLine {
  const text = lettersOf(oneLine(given).slice(0, MAX_TYPED)).slice(0, maxLength).join('');
  const [from, to] = [start, end].map((at) => (at < 0 ? text.length : Math.min(at, text.length)));
  return Object.freeze({ text, start: Math.min(from, to), end: Math.max(from, to) });
}

/** What has been typed in this tick, and the line that is being edited. */
export class Typing {
  readonly state = { typed: '', editing: null as Editing | null };
  /** Whether the game has asked what was typed. If not, the page records none of it. */
  asked = false;
  /** Set in a game with several players: the line of one who is at this screen. No result depends on it. */
  localLine: (() => Editing | null) | undefined = undefined;

  constructor(private readonly world: World) {
    const { state } = this;
    const { scopes } = world;
    world.keep(
      recordPart(state, (hasher) => this.hash(hasher)),
      'typed text',
    );
    scopes.onLeave.push(() => state.editing?.scope === scopes.current && this.stop());
    scopes.onFreeze.push((_, hasher) => {
      const { editing } = state;
      this.hash(hasher);
      this.stop();
      return () => void (state.editing = editing);
    });
  }

  /** The line that this screen's keyboard edits. */
  get onScreen(): Editing | null {
    return this.localLine?.() ?? this.state.editing;
  }

  start(options: TypingOptions): void {
    const call = 'input.startTyping';
    const {
      text = '',
      maxLength = 256,
      label = '',
      x = 0,
      y = 0,
    } = check.options(call, options, ['text', 'maxLength', 'label', 'x', 'y']);
    this.state.editing = {
      maxLength: check.integer(call, 'maxLength', maxLength, 1, MAX_TYPED),
      label: check.string(call, 'label', label),
      x: check.finite(call, 'x', x),
      y: check.finite(call, 'y', y),
      line: toLine(check.string(call, 'text', text), -1, -1, maxLength),
      scope: this.world.scopes.current,
    };
  }

  stop(): void {
    this.state.editing = null;
  }

  apply(event: TypingEvent): void {
    const { state } = this;
    const { editing } = state;
    if (event.type === 'text') state.typed += event.text;
    if (!editing) return;
    const { line, maxLength } = editing;
    const keepsText = this.world.rules.fieldsKeepTheirText;
    if (event.type === 'edit') {
      const { text, start, end } = keepsText
        ? limitEdit(line.text, { ...event, text: oneLine(event.text) }, maxLength)
        : event;
      state.editing = { ...editing, line: toLine(text, start, end, maxLength) };
      return;
    }
    const [head, tail] = [line.text.slice(0, line.start), line.text.slice(line.end)];
    const added = keepsText
      ? fitBetween(head, oneLine(event.text), tail, maxLength)
      : lettersOf(event.text)
          .slice(0, Math.max(maxLength - lettersOf(head + tail).length, 0))
          .join('');
    const caret = head.length + added.length;
    state.editing = { ...editing, line: toLine(head + added + tail, caret, caret, maxLength) };
  }

  private hash(hasher: Hasher): void {
    const { typed, editing } = this.state;
    if (typed !== '') hasher.text(typed);
    if (editing)
      hasher.text(editing.line.text).int(editing.line.start).int(editing.line.end).int(editing.maxLength);
  }
}
