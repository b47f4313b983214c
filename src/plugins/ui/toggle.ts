import type { Label, Rect } from 'escapement';
import { Control, CONTROL_RULES } from './control.js';
import type { ControlOptions } from './control.js';
import { BOOLEAN, checkOptions, FUNCTION, must, TEXT } from '../rules.js';
import { heightOf } from './theme.js';
import { fit } from './widget.js';
import type { Description, Kit } from './widget.js';

/** The options of `toggle`. */
export interface ToggleOptions extends ControlOptions {
  text?: string | number;
  value?: boolean;
  /** Called when the player changes it. */
  onChange?: (value: boolean) => void;
}

/** A switch, with its text beside it. */
export class Toggle extends Control {
  readonly #parts: { plate: Rect; track: Rect; knob: Rect; label: Label };
  readonly #onChange: ToggleOptions['onChange'];

  /** @internal */
  constructor(kit: Kit, options: ToggleOptions) {
    const {
      text = '',
      value,
      onChange,
    } = checkOptions('ui.toggle', options, {
      ...CONTROL_RULES,
      text: TEXT,
      value: BOOLEAN,
      onChange: FUNCTION,
    });
    super(kit, options, { text: String(text), value: value ? 1 : 0 });
    const { size, sunken, corner } = kit.theme;
    this.#onChange = onChange;
    this.#parts = {
      plate: this.addRect({ fill: sunken }),
      track: this.addRect({ fill: sunken, corner: corner && size }),
      knob: this.addRect({ fill: sunken, corner: corner && size }),
      label: this.addLabel({}),
    };
  }

  /** Whether it is on. */
  get value(): boolean {
    return this.data.value === 1;
  }

  set value(value: boolean) {
    this.change({ value: must('toggle.value', 'the value', value, BOOLEAN) ? 1 : 0 });
  }

  /** @internal */
  override activate(): void {
    this.value = !this.value;
    this.#onChange?.(this.value);
  }

  /** @internal */
  override describe(): Description {
    return { role: 'switch', text: this.text, aria: { checked: this.value } };
  }

  /** @internal */
  protected override measure(): { width: number; height: number } {
    const { theme } = this.kit;
    const label = Object.assign(this.#parts.label, { text: this.text });
    return {
      width: Math.ceil(label.width + theme.size * (this.text === '' ? 4 : 4.8)),
      height: heightOf(theme),
    };
  }

  /** @internal */
  protected paint(width: number, height: number): void {
    const { plate, track, knob, label } = this.#parts;
    const { theme } = this.kit;
    const { accent, raised, border, onAccent, text } = theme;
    // In a narrow one, the switch takes what the text leaves, or else three fifths.
    const room = this.text === '' ? width * 1.2 : Math.max(width - label.width, width * 0.6);
    const size =
      theme.size *
      Math.min(this.shrinkage(height, theme.size * 1.7), this.shrinkage(room + 1e-9, theme.size * 4.8));
    const left = width - size * 3.2;
    fit(plate, 0, 0, width, height);
    fit(track, left, height / 2 - size * 0.7, size * 2.4, size * 1.4);
    fit(knob, left + size * (this.value ? 1.2 : 0.2), height / 2 - size / 2, size, size);
    plate.stroke = this.glow > 0 ? border : null;
    track.fill = this.value ? accent : raised;
    knob.fill = this.value ? onAccent : text;
    this.write(label, this.text, size * 0.8, height / 2, left - size * 1.2, height);
  }
}
