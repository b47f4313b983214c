import { math } from 'escapement';
import type { Color, Label, Rect } from 'escapement';
import { checkOptions, COLOR, FINITE, must, POSITIVE, TEXT } from '../rules.js';
import { fontOf } from './theme.js';
import { fit, Widget, WIDGET_RULES } from './widget.js';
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

/** The height at which a bar under its text is about 4 high. */
const LEAST_STACKED = 30;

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

  /**
   * @internal Text could not be read on both the bar's colour and the plate's. So the bar keeps below it, or, where
   * there is no room for both, lies dimmed behind it.
   */
  protected paint(width: number, height: number): void {
    const { plate, bar, label } = this.#parts;
    const { size, corner } = this.kit.theme;
    const { text, value } = this.data;
    const behind = text !== '' && this.shrinkage(height, Math.max(size * 1.65, LEAST_STACKED)) < 1;
    const below = text !== '' && !behind;
    const inset = Math.min(height / (behind ? 9 : 5), 3) * this.shrinkage(width, 15);
    const top = below ? height * 0.7 : inset;
    const side = below ? Math.min(corner, width / 4) : inset;
    const room = width - side * 2;
    // The product overflows if `max` is near the largest number.
    const length = Number.isFinite(room * value) ? (room * value) / this.#max : room * (value / this.#max);
    fit(plate, 0, 0, width, height);
    fit(bar, side, top, length, height - top - inset * (below ? 1.6 : 1));
    bar.opacity = behind ? 0.5 : 1;
    if (text === '' && label.text === '') return;
    const [y, headroom] = behind ? [height / 2, height] : [height * 0.38, height * 0.7];
    this.write(label, text, width / 2, y, width - inset * 4, headroom);
  }
}
