import { defineComponent } from 'escapement';
import type { Group, Label, Rect, TypedLine } from 'escapement';
import { Control, CONTROL_RULES } from './control.js';
import type { ControlOptions, Device } from './control.js';
import { checkOptions, FUNCTION, must, TEXT, whole } from '../rules.js';
import { fontOf, heightOf } from './theme.js';
import { fit } from './widget.js';
import type { Description, Kit } from './widget.js';

/** The options of `textField`. */
export interface TextFieldOptions extends ControlOptions {
  value?: string;
  /** Shown while it is empty. */
  placeholder?: string;
  /** The most letters that the player may enter. Default: 256. */
  maxLength?: number;
  /** Called when the player changes it. */
  onChange?: (value: string) => void;
  /** Called when the player ends the editing with Enter, or a gamepad's A. */
  onSubmit?: (value: string) => void;
}

/** `start` and `end` are the selection, and `idle` the seconds since that changed. */
const Editing = defineComponent('Editing', {
  mode: ['off', 'typing', 'spelling'],
  start: 'u32',
  end: 'u32',
  idle: 'f64',
});

/** What a gamepad spells with. */
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .-';
const RULES = {
  ...CONTROL_RULES,
  value: TEXT,
  placeholder: TEXT,
  maxLength: whole(1, 4096),
  onChange: FUNCTION,
  onSubmit: FUNCTION,
};

/** A line that the player types, or spells with a gamepad: up and down choose a letter, right adds one, and left erases. */
export class TextField extends Control {
  readonly #parts: { plate: Rect; window: Group; mark: Rect; label: Label; ruler: Label; hint: Label };
  readonly #options: Readonly<TextFieldOptions> & { maxLength: number };

  /** @internal */
  constructor(kit: Kit, options: TextFieldOptions) {
    const { value = '', maxLength = 256 } = checkOptions('ui.textField', options, RULES);
    const { theme, game } = kit;
    super(kit, options, { text: String(value), width: theme.size * 13, height: heightOf(theme) });
    const font = fontOf(theme, theme.size, 400);
    const plate = this.addRect({ fill: theme.sunken, lineWidth: 2 });
    const window = game.add.group();
    this.body.add(window);
    this.shape.with(Editing);
    this.#options = { ...options, maxLength };
    this.#parts = {
      plate,
      window,
      mark: this.addRect({ fill: theme.accent, corner: 0 }, window),
      label: this.addLabel({ font }, window),
      ruler: this.addLabel({ font, visible: false }, window),
      hint: this.addLabel({
        text: '▲\n▼',
        font: fontOf(theme, theme.size / 2),
        fill: theme.accent,
        anchor: 'center',
      }),
    };
  }

  /** What it holds: the same as its `text`. */
  get value(): string {
    return this.text;
  }

  set value(value: string) {
    this.text = must('textField.value', 'the value', value, TEXT);
  }

  /** @internal */
  get typing(): boolean {
    return this.shape.get(Editing).mode === 'typing';
  }

  /** @internal */
  override get busy(): boolean {
    return this.shape.get(Editing).mode !== 'off';
  }

  /** @internal The game's own change of the text goes to the line that is being edited. */
  override change(values: Parameters<Control['change']>[0]): void {
    const differs = values.text !== undefined && values.text !== this.text;
    super.change(values);
    if (differs && this.typing && this.focused && this.kit.game.input.line?.text !== this.text)
      this.setMode('typing');
  }

  /** @internal */
  override tick(): void {
    const { mode, start, end, idle } = this.shape.get(Editing);
    const { input, dt } = this.kit.game;
    if (mode === 'off') return;
    const length = this.text.length;
    const line =
      mode === 'typing' ? input.line : { text: this.text, start: Math.max(length - 1, 0), end: length };
    if (!line) return this.cancel();
    const moved = line.start !== start || line.end !== end;
    this.shape.set(Editing, { start: line.start, end: line.end, idle: moved ? 0 : idle + dt });
    if (moved) this.refresh();
    this.#parts.mark.visible = line.start < line.end || moved || idle % 1 < 0.6;
    this.enter(line.text);
  }

  /** @internal */
  override onFocus(gained: boolean, device: Device): void {
    this.setMode(gained && device !== 'gamepad' ? 'typing' : 'off');
  }

  /** @internal */
  override activate(device: Device): void {
    const { mode } = this.shape.get(Editing);
    if (device === 'gamepad' && mode !== 'spelling') {
      this.setMode('spelling');
      if (this.text === '') this.enter(LETTERS[0]);
    } else if (mode === 'off') this.setMode('typing');
    else if (device !== 'pointer') {
      this.cancel();
      this.#options.onSubmit?.(this.text);
    }
  }

  /** @internal */
  override cancel(): void {
    this.setMode('off');
    this.kit.focus.release(this);
  }

  /** @internal */
  override nudge(x: number, y: number, device: Device): boolean {
    const { mode } = this.shape.get(Editing);
    if (mode !== 'spelling') return mode === 'typing' && x !== 0 && device === 'keyboard';
    const letters = [...this.text];
    if (x < 0) letters.pop();
    else if (x > 0 || letters.length === 0) letters.push(LETTERS[0]);
    else
      letters.push(
        LETTERS.at((LETTERS.indexOf(letters.pop()?.toUpperCase() ?? '') + y) % LETTERS.length) as string,
      );
    if (x <= 0 || letters.length <= this.#options.maxLength) this.enter(letters.join(''));
    return true;
  }

  /** @internal */
  override describe(): Description {
    return { role: 'textbox', text: this.text, aria: { label: this.#options.placeholder } };
  }

  /** @internal */
  protected override get typesOnClick(): boolean {
    return this.kit.rules.focusReturns;
  }

  /** @internal */
  protected override get cursor(): 'text' {
    return 'text';
  }

  /** @internal The text slides along, to keep the caret in view. */
  protected paint(width: number, height: number): void {
    const { plate, window, mark, label, ruler, hint } = this.#parts;
    const { size, border, accent, text: ink, muted } = this.kit.theme;
    const { mode } = this.shape.get(Editing);
    // A small one is laid out at the theme's size, and scaled down.
    const scale = Math.max(
      Math.min(this.shrinkage(height, size * 1.4), this.shrinkage(width, size * 4)),
      1e-9,
    );
    const middle = height / scale / 2;
    const room = Math.max(width / scale - size * (mode === 'spelling' ? 2.4 : 1.6), 0);
    const { text, start, end } = this.excerpt(room);
    const [from, to] = [start, end].map((at) =>
      mode === 'off' ? 0 : Object.assign(ruler, { text: text.slice(0, at) }).width,
    );
    const slide = Math.max(to + 2 - room, 0);
    fit(plate, 0, 0, width, height);
    plate.stroke = mode === 'off' ? border : accent;
    window.teleport(size * 0.8 * scale, 0).clip = { x: 0, y: 0, width: room, height: height / scale };
    window.scaleX = window.scaleY = hint.scaleX = hint.scaleY = scale;
    Object.assign(label.teleport(0 - slide, middle), {
      text: text || (this.#options.placeholder ?? ''),
      fill: text ? ink : muted,
    });
    fit(mark, from - slide, middle - size * 0.6, Math.max(to - from, 2), size * 1.2);
    Object.assign(mark, { visible: mode !== 'off', opacity: start < end ? 0.4 : 1 });
    hint.teleport(width - size * scale, height / 2).visible = mode === 'spelling';
  }

  /** Of a long line, a little more than can be seen up to the caret. A very wide label would be drawn blurred. */
  private excerpt(room: number): TypedLine {
    const { mode, start, end } = this.shape.get(Editing);
    const { text } = this;
    const { width } = Object.assign(this.#parts.ruler, { text });
    if (width <= room * 2) return { text, start, end };
    const length = Math.ceil((text.length * room * 2) / width);
    const first = mode === 'off' ? 0 : Math.max(end - length, 0);
    return { text: text.slice(first, first + length), start: Math.max(start - first, 0), end: end - first };
  }

  private enter(text: string): void {
    if (text === this.text) return;
    this.text = text;
    this.#options.onChange?.(text);
  }

  private setMode(mode: 'off' | 'typing' | 'spelling'): void {
    const { input } = this.kit.game;
    const { maxLength, label, placeholder } = this.#options;
    const { x = 0, y = 0 } = this.box ?? {};
    const { text } = this;
    if (mode === 'typing')
      input.startTyping({ text, maxLength, label: String(label ?? placeholder ?? ''), x, y });
    else if (this.typing) input.stopTyping();
    this.shape.set(Editing, { mode, start: text.length, end: text.length, idle: 0 });
    this.refresh();
  }
}
