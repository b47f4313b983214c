import { math } from 'escapement';
import type { Color, Label, Rect } from 'escapement';
import { checkOptions, COLOR, FINITE, must, POSITIVE, TEXT } from '../rules.js';
import { fontOf } from './theme.js';
import { fit, Widget, WIDGET_RULES, write } from './widget.js';
import type { Description, Kit, WidgetOptions } from './widget.js';

/** The options of `progress`. */
export interface ProgressOptions extends WidgetOptions {
  /** Shown on it. */
  text?: string | number;
  value?: number;
  /** The value at which it is full. Default: 1. */
  max?: number;
  /** Default: the theme's accent. */
  color?: Color;
}

/** A bar that shows how much there is of something. */
export class Progress extends Widget {
  readonly #parts: { plate: Rect; bar: Rect; label: Label };
  readonly #max: number;

  /** @internal */
  constructor(kit: Kit, options: ProgressOptions) {
    const { theme } = kit;
    const {
      text = '',
      value = 0,
      max = 1,
      color = theme.accent,
    } = checkOptions('ui.progress', options, {
      ...WIDGET_RULES,
      text: TEXT,
      value: FINITE,
      max: POSITIVE,
      color: COLOR,
    });
    super(kit, options, {
      text: String(text),
      value: math.clamp(value, 0, max),
    });
    this.#max = max;
    this.#parts = {
      plate: this.addRect({ fill: theme.sunken }),
      bar: this.addRect({ fill: color }),
      label: this.addLabel({ anchor: 'center', font: fontOf(theme, theme.size * 0.8) }),
    };
  }

  /** Its value, which can be tweened. One that is set is held between 0 and `max`. */
  get value(): number {
    return this.data.value;
  }

  set value(value: number) {
    must('progress.value', 'the value', value, FINITE);
    if (this.alive) this.change({ value: math.clamp(value, 0, this.#max) });
  }

  /** @internal */
  override describe(): Description {
    return {
      role: 'progressbar',
      aria: { label: this.text, valuemin: 0, valuemax: this.#max, valuenow: this.value },
    };
  }

  /** @internal */
  protected override measure(): { width: number; height: number } {
    const { size } = this.kit.theme;
    return { width: size * 13, height: Math.round(size * (this.text === '' ? 0.9 : 2.2)) };
  }

  /** @internal The bar keeps below any text, which could not be read on both its colour and the plate's. */
  protected paint(width: number, height: number): void {
    const { plate, bar, label } = this.#parts;
    const { text, value } = this.data;
    const inset = Math.min(height / 5, 3);
    const top = text === '' ? inset : height * 0.7;
    const side = text === '' ? inset : Math.min(this.kit.theme.corner, width / 4);
    fit(plate, 0, 0, width, height);
    fit(
      bar,
      side,
      top,
      ((width - side * 2) * value) / this.#max,
      height - top - inset * (text === '' ? 1 : 1.6),
    );
    if (text !== '' || label.text !== '') write(label, text, width / 2, height * 0.38, width - inset * 4);
  }
}
