import { LABEL, Text } from '../components/shape.js';
import type { TextLayout } from '../components/shape.js';
import type { Values } from '../ecs/component.js';
import * as check from '../errors/check.js';
import { DEFAULT_FONT, formatFont, parseFont } from '../math/font.js';
import { recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import { Shape } from './shape.js';

export const MAX_TEXT = 65536;

/** The options of `add.label`. */
export interface LabelOptions extends ShapeOptions {
  /** May hold several lines. */
  text?: string | number;
  /** A CSS font, or `Family-style-size`. Default: `16px sans-serif`. */
  font?: string;
  /** Whether `x` is the start, the middle or the end of each line. Default: `'left'`. */
  align?: 'left' | 'center' | 'right';
  /** Breaks lines that are wider than this. */
  wrapWidth?: number | null;
  /** From one baseline to the next, in multiples of the font's size. */
  lineHeight?: number | null;
  /** How much of the text is shown, from 0 to 1. Default: 1. */
  reveal?: number;
}

const ALIGNS = Text.fields.align;

function toText(call: string, value: string | number): string {
  const text = typeof value === 'number' ? String(value) : check.string(call, 'text', value);
  check.limit(call, 'characters', text.length, MAX_TEXT);
  return text;
}

const toWrapWidth = (call: string, value: number | null): number =>
  value === null || value === Infinity ? 0 : check.positive(call, 'wrapWidth', value);

function toLineHeight(call: string, value: number | null): number {
  if (value === null || check.positive(call, 'lineHeight', value) <= 10) return value ?? 0;
  return check.expected(call, 'lineHeight', "a multiple of the font's size up to 10, such as 1.5", value);
}

/** Text in the colour of its `fill`. Its anchor lies on the first baseline unless that is moved. */
export class Label extends Shape {
  /** What it says. */
  get text(): string {
    return this.layout(this.ref.live('text')).text;
  }

  set text(value: string | number) {
    const text = toText('text', value);
    if (text !== this.text) this.ref.stage.labels.set(this.id, text, this.font);
  }

  /** Its font, as CSS. In `Family-style-size`, a `*` or a missing part is kept. */
  get font(): string {
    return this.layout(this.ref.live('font')).font;
  }

  set font(value: string) {
    this.ref.stage.labels.set(this.id, this.text, formatFont(parseFont('font', value, this.font)));
  }

  /** Whether `x` is the start, the middle or the end of each line. */
  get align(): 'left' | 'center' | 'right' {
    return this.get(Text).align;
  }

  set align(value: 'left' | 'center' | 'right') {
    if (check.oneOf('align', 'the alignment', value, ALIGNS) !== this.align) this.restyle({ align: value });
  }

  /** The width of its longest line. */
  override get width(): number {
    const width = super.width;
    // One in a group is most often a widget's, which leaves room to spare.
    if (!this.parent) this.ref.stage.labels.onRead?.();
    return width;
  }

  /** The width at which its lines break, or `null`. */
  get wrapWidth(): number | null {
    return this.get(Text).wrapWidth || null;
  }

  set wrapWidth(value: number | null) {
    if (value !== this.wrapWidth) this.restyle({ wrapWidth: toWrapWidth('wrapWidth', value) });
  }

  /** From one baseline to the next, in multiples of the font's size; or `null` for the font's own. */
  get lineHeight(): number | null {
    return this.get(Text).lineHeight || null;
  }

  set lineHeight(value: number | null) {
    if (value !== this.lineHeight) this.restyle({ lineHeight: toLineHeight('lineHeight', value) });
  }

  /** How much of the text is shown, from 0 to 1. Tween it to write letter by letter; the size and the lines stay. */
  get reveal(): number {
    return this.get(Text).reveal;
  }

  set reveal(value: number) {
    if (check.between('reveal', 'the value', value, 0, 1) === this.reveal) return;
    this.set(Text, { reveal: value });
    this.ref.stage.labels.show(this.id);
  }

  /** Its text, as it is broken into lines. */
  get lines(): string[] {
    return this.layout(this.sized('lines')).whole.map((line) => line.text);
  }

  /** How far the font reaches above the baseline. */
  get ascent(): number {
    return this.layout(this.sized('ascent')).ascent;
  }

  /** How far the font reaches below the baseline. */
  get descent(): number {
    return this.layout(this.sized('descent')).descent;
  }

  /** @internal */
  protected override details(): Record<string, number | string> {
    return { x: this.x, y: this.y, text: this.text };
  }

  private restyle(changes: Partial<Values<(typeof Text)['fields']>>): void {
    this.set(Text, changes);
    this.ref.stage.labels.set(this.id, this.text, this.font);
  }

  private layout(id: number): TextLayout {
    return this.ref.stage.data.texts.get(id) as TextLayout;
  }
}

export const labelRecipe = recipe<LabelOptions>(
  LABEL,
  ['text', 'font', 'align', 'wrapWidth', 'lineHeight', 'reveal'],
  (stage, call, options) => {
    const text = toText(call, options.text ?? '');
    const font = formatFont(parseFont(call, options.font ?? DEFAULT_FONT));
    const align = check.oneOf(call, 'align', options.align ?? 'left', ALIGNS);
    const wrapWidth = toWrapWidth(call, options.wrapWidth ?? null);
    const lineHeight = toLineHeight(call, options.lineHeight ?? null);
    const reveal = check.between(call, 'reveal', options.reveal ?? 1, 0, 1);
    return (id) => {
      stage.world.add(id, Text, { align, wrapWidth, lineHeight, reveal });
      stage.labels.set(id, text, font);
    };
  },
);
