import { MAX_TYPED } from '../../input/events.js';
import { limitEdit } from '../../input/line-limit.js';
import type { Editing, TypedLine } from '../../input/typing.js';
import { addOverlay } from '../overlay.js';
import type { Send } from './send.js';

/** The keys that edit nothing in one line, and so still reach the game. */
const PASSED = /^(Enter|Escape|Tab|ArrowUp|ArrowDown)$/;
/** What browsers give as `keyCode` for a key that an input method has taken. */
const COMPOSING = 229;

/** An unseen field, which does the editing while a game is typed in: input methods, phones, selection and pasting. */
export class LineEditor {
  private field: HTMLInputElement | undefined = undefined;
  private composing = false;
  private maxLength = MAX_TYPED;
  /** The line as the game was last told of it, or as it has set it. */
  private known: TypedLine = { text: '', start: 0, end: 0 };

  constructor(
    private readonly canvas: HTMLElement,
    private readonly send: Send,
    private readonly reads: (code: string) => boolean,
    signal: AbortSignal,
  ) {
    // A phone shows its keyboard only for a focus that a tap gives, and a press on the canvas takes the focus away.
    canvas.addEventListener('click', () => this.field?.focus({ preventScroll: true }), { signal });
  }

  /** Makes the field show the game's line. Call it when the game has heard all that was sent. */
  follow(editing: Editing | null, stage: { width: number; height: number }, mayFocus: boolean): void {
    if (!editing) return this.close();
    const frame = this.canvas.parentElement as HTMLElement;
    const opening = !this.field;
    const field = (this.field ??= this.open(frame));
    const { line, label, x, y } = editing;
    const { known } = this;
    this.maxLength = editing.maxLength;
    this.tell();
    if (this.known === known && !this.composing && (opening || !isSame(line, known)))
      show(field, (this.known = line));
    field.setAttribute('aria-label', label || 'Text');
    Object.assign(field.style, { left: `${(x / stage.width) * 100}%`, top: `${(y / stage.height) * 100}%` });
    const { activeElement } = frame.getRootNode() as Document;
    if (opening && (mayFocus || frame.contains(activeElement))) field.focus({ preventScroll: true });
  }

  private close(): void {
    if (this.field?.matches(':focus')) this.canvas.focus({ preventScroll: true });
    this.field?.parentElement?.remove();
    this.field = undefined;
    this.composing = false;
  }

  private open(frame: HTMLElement): HTMLInputElement {
    const field = addOverlay(frame).appendChild(document.createElement('input'));
    Object.assign(field, {
      autocomplete: 'off',
      spellcheck: false,
      enterKeyHint: 'done',
      maxLength: MAX_TYPED,
    });
    // Under 16 pixels, an iPhone zooms in on it.
    Object.assign(field.style, {
      position: 'absolute',
      width: '1px',
      padding: '0',
      border: '0',
      opacity: '0',
      fontSize: '16px',
    });
    this.known = { text: '', start: 0, end: 0 };
    field.addEventListener('compositionstart', () => (this.composing = true));
    field.addEventListener('compositionend', ({ data }) => {
      this.composing = false;
      this.tell(data);
    });
    field.addEventListener('input', (event) => {
      const { inputType = '', data } = event as InputEvent;
      if (this.composing || inputType.includes('Composition')) return this.tell(null);
      // The game would cut it too, but the next key may come before its answer does.
      const line = lineOf(field);
      const limited = limitEdit(this.known.text, line, this.maxLength);
      if (limited !== line) show(field, limited);
      this.tell(data);
    });
    field.addEventListener('keydown', (event) => this.pass(event));
    return field;
  }

  /** The whole line follows what was typed, since the browser knows best where that went. */
  private tell(typed?: string | null): void {
    if (!this.field) return;
    const line = lineOf(this.field);
    if (typed) this.send({ type: 'text', text: typed.slice(0, MAX_TYPED) }, true);
    if (typed || !isSame(line, this.known))
      this.send({ type: 'edit', ...(this.known = line) }, typed !== undefined);
  }

  /** A phone gives these no `code`. Each is one press, as the field may be gone before its key comes up. */
  private pass(event: KeyboardEvent): void {
    const { key, isComposing, keyCode, repeat, shiftKey } = event;
    if (!PASSED.test(key) || isComposing || keyCode === COMPOSING || (key === 'Tab' && !this.reads(key)))
      return;
    event.preventDefault();
    if (repeat) return;
    if (shiftKey && key === 'Tab') this.send({ type: 'keydown', code: 'ShiftLeft' }, true);
    for (const type of ['keydown', 'keyup'] as const) this.send({ type, code: key }, true);
    if (shiftKey && key === 'Tab') this.send({ type: 'keyup', code: 'ShiftLeft' }, true);
  }
}

const lineOf = ({ value, selectionStart, selectionEnd }: HTMLInputElement): TypedLine => ({
  text: value.slice(0, MAX_TYPED),
  start: selectionStart ?? 0,
  end: selectionEnd ?? 0,
});

function show(field: HTMLInputElement, { text, start, end }: TypedLine): void {
  if (field.value !== text) field.value = text;
  field.setSelectionRange(start, end);
}

const isSame = (a: TypedLine, b: TypedLine): boolean =>
  a.text === b.text && a.start === b.start && a.end === b.end;
