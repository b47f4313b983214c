import { math } from 'escapement';
import type { Label, Point, Rect } from 'escapement';
import { Control, CONTROL_RULES } from './control.js';
import type { ControlOptions } from './control.js';
import { checkOptions, FINITE, FUNCTION, must, POSITIVE, TEXT } from '../rules.js';
import { fontOf, heightOf } from './theme.js';
import { fit } from './widget.js';
import type { Description, Kit } from './widget.js';

/** The options of `slider`. */
export interface SliderOptions extends ControlOptions {
  /** Shown above it, with the value. */
  text?: string | number;
  /** Default: from 0 to 1. */
  min?: number;
  max?: number;
  /** What its value moves by. Default: a hundredth of the range, and five times that for a key. */
  step?: number;
  value?: number;
  /** Called when the player changes it. */
  onChange?: (value: number) => void;
}

const RULES = {
  ...CONTROL_RULES,
  text: TEXT,
  min: FINITE,
  max: FINITE,
  step: POSITIVE,
  value: FINITE,
  onChange: FUNCTION,
};

/** Sets a number within a range. */
export class Slider extends Control {
  readonly #parts: { plate: Rect; track: Rect; bar: Rect; knob: Rect; label: Label; figure: Label };
  readonly #range: { min: number; max: number; step: number; stride: number };
  readonly #onChange: SliderOptions['onChange'];

  /** @internal */
  constructor(kit: Kit, options: SliderOptions) {
    const {
      text = '',
      min = 0,
      max = 1,
      step,
      value = min,
      onChange,
    } = checkOptions('ui.slider', options, RULES);
    must('ui.slider', 'max', max, [`more than min, which is ${min}`, () => POSITIVE[1](max - min)]);
    const { theme } = kit;
    super(kit, options, {
      text: String(text),
      value: math.clamp(value, min, max),
    });
    const corner = theme.corner && theme.size;
    this.#range = { min, max, step: step ?? (max - min) / 100, stride: step ?? (max - min) / 20 };
    this.#onChange = onChange;
    this.#parts = {
      plate: this.addRect({ fill: theme.sunken }),
      track: this.addRect({ fill: theme.raised, corner }),
      bar: this.addRect({ fill: theme.accent, corner }),
      knob: this.addRect({ fill: theme.text, corner }),
      label: this.addLabel({}),
      figure: this.addLabel({ anchor: [1, 0.5], fill: theme.muted, font: fontOf(theme, theme.size, 400) }),
    };
  }

  /** Its value. One that is set is held within the range. */
  get value(): number {
    return this.data.value;
  }

  set value(value: number) {
    must('slider.value', 'the value', value, FINITE);
    if (this.alive) this.change({ value: math.clamp(value, this.#range.min, this.#range.max) });
  }

  /** @internal */
  override nudge(x: number): boolean {
    if (x !== 0) this.choose(this.value + x * this.#range.stride);
    return x !== 0;
  }

  /** @internal */
  override describe(): Description {
    const { min, max } = this.#range;
    return { role: 'slider', aria: { label: this.text, valuemin: min, valuemax: max, valuenow: this.value } };
  }

  /** @internal */
  protected override press({ x }: Point): void {
    const { track } = this.#parts;
    this.choose(math.lerp(this.#range.min, this.#range.max, (x - track.x) / (track.width || 1)));
  }

  /** @internal */
  protected override measure(): { width: number; height: number } {
    const { theme } = this.kit;
    return { width: theme.size * 13, height: Math.round(heightOf(theme) * (this.text === '' ? 1 : 1.45)) };
  }

  /** @internal Its text and figure lie above the track, or, in one that is too low for that, on either side. */
  protected paint(width: number, height: number): void {
    const { plate, track, bar, knob, label, figure } = this.#parts;
    const { theme } = this.kit;
    const { text, value } = this.data;
    const beside = text !== '' && this.shrinkage(height, theme.size * 2.2) < 1;
    const above = text !== '' && !beside;
    const size =
      theme.size *
      Math.min(
        this.shrinkage(height, theme.size * (above ? 2.7 : 1.4)),
        this.shrinkage(width, theme.size * (beside ? 10 : above ? 6 : 4)),
      );
    const [before, after] = beside ? [width * 0.3, width * 0.2] : [0, 0];
    const span = width - size * 2 - before - after;
    const y = height * (above ? 0.72 : 0.5);
    const length = span * ((value - this.#range.min) / (this.#range.max - this.#range.min));
    fit(plate, 0, 0, width, height);
    fit(track, before + size, y - size / 6, span, size / 3);
    fit(bar, before + size, y - size / 6, length, size / 3);
    fit(knob, before + size * 0.45 + length, y - size * 0.55, size * 1.1, size * 1.1);
    plate.stroke = this.glow > 0 ? theme.border : null;
    const number = text === '' ? '' : String(Number(value.toPrecision(6)));
    const [line, headroom] = beside ? [y, height * 0.85] : [height * 0.32, height * 0.5];
    const margin = size * 0.8;
    this.write(figure, number, width - margin, line, beside ? after - size / 2 : width / 3, headroom);
    const room = beside ? before - size / 2 : width - size * 2 - figure.bounds.width;
    this.write(label, text, margin, line, room, headroom);
  }

  /** The ends can be reached even where no step falls on them. Rounding hides the error in sums such as 0.1 + 0.2. */
  private choose(wanted: number): void {
    const { min, max, step } = this.#range;
    const before = this.value;
    this.value = wanted >= max ? max : Number((min + Math.round((wanted - min) / step) * step).toFixed(10));
    if (this.value !== before) this.#onChange?.(this.value);
  }
}
