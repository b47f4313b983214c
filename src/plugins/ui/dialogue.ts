import type { Label, Rect, Shape } from 'escapement';
import { Control, CONTROL_RULES } from './control.js';
import type { ControlOptions } from './control.js';
import { checkOptions, FUNCTION, must, oneOrMore, POSITIVE, TEXT } from '../rules.js';
import { fontOf } from './theme.js';
import { fit } from './widget.js';
import type { Description, Kit } from './widget.js';

/** The options of `dialogue`. It lies along the bottom of the stage unless it is given a place. */
export interface DialogueOptions extends ControlOptions {
  /** Each string begins a page, and runs on to further ones if it must. */
  text: string | readonly string[];
  speaker?: string;
  /** Letters a second. Default: 40. */
  speed?: number;
  /** Called when the last page has been dismissed, and the box removed. */
  onDone?: () => void;
}

const RULES = {
  ...CONTROL_RULES,
  text: oneOrMore(TEXT, 1000),
  speaker: TEXT,
  speed: POSITIVE,
  onDone: FUNCTION,
};
const LINE_HEIGHT = 1.4;

/** The size of its font: the theme's, unless it is given no room for one line of that. */
function sizeFor(
  { theme, rules }: Kit,
  { speaker = '', width = Infinity, height = Infinity }: DialogueOptions,
): number {
  const most = Math.max(Math.min(height / (speaker === '' ? 3 : 4.5), width / 6), 1);
  return rules.widgetsFitText ? Math.min(theme.size, most) : theme.size;
}

/** Writes text letter by letter, a page at a time. A click or Enter finishes the page, and then turns it. */
export class Dialogue extends Control {
  readonly #parts: { plate: Rect; name: Label; label: Label; arrow: Shape };
  readonly #options: Readonly<DialogueOptions>;
  readonly #pages: readonly string[];

  /** @internal Its `value` is the number of the page. */
  constructor(kit: Kit, options: DialogueOptions) {
    const { text, speaker = '', x, y } = checkOptions('ui.dialogue', options, RULES);
    must('ui.dialogue', 'text', text, RULES.text);
    const { theme, game } = kit;
    const size = sizeFor(kit, options);
    const top = size * (speaker === '' ? 1 : 2.5);
    const anchor = options.anchor ?? (x === undefined && y === undefined ? 'bottom' : 'top-left');
    super(
      kit,
      { ...options, anchor, focused: options.focused ?? true },
      {
        width: Math.max(game.width - theme.gap * 4, size * 4),
        height: Math.ceil(top + size * (LINE_HEIGHT * 3 + 1)),
      },
    );
    const plate = this.addRect({ fill: theme.panel, stroke: theme.border, lineWidth: 2 });
    const name = this.addLabel({ fill: theme.accent, font: fontOf(theme, size) });
    const wrapWidth = Math.max(this.width - size * 3, size);
    const label = this.addLabel({
      x: size * 1.2,
      y: top,
      font: fontOf(theme, size, 400),
      anchor: [0, 0],
      wrapWidth,
      lineHeight: LINE_HEIGHT,
    });
    const arrow = game.add.polygon({
      points: [-size / 3, 0, size / 3, 0, 0, size / 2.5],
      fill: theme.accent,
    });
    const rows = Math.max(Math.floor((this.height - top - size * 0.6) / (size * LINE_HEIGHT)), 1);
    this.addPart(arrow);
    this.#options = { ...options };
    this.#parts = { plate, name, label, arrow };
    this.#pages = [text].flat().flatMap((part) => {
      const { lines } = Object.assign(label, { text: part });
      return Array.from({ length: Math.ceil(lines.length / rows) }, (_, i) =>
        lines.slice(i * rows, (i + 1) * rows).join('\n'),
      );
    });
    this.turnTo(0);
  }

  /** @internal */
  override tick(): void {
    const { label, arrow } = this.#parts;
    const share = ((this.#options.speed ?? 40) * this.kit.game.dt) / (label.text.length || 1);
    if (label.reveal < 1 && this.box) label.reveal = Math.min(label.reveal + share, 1);
    if (arrow.visible !== (label.reveal === 1)) arrow.visible = !arrow.visible;
  }

  /** @internal */
  override activate(): void {
    const { label } = this.#parts;
    const next = this.data.value + 1;
    if (label.reveal < 1) label.reveal = 1;
    else if (next < this.#pages.length) this.turnTo(next);
    else {
      this.remove();
      this.#options.onDone?.();
    }
  }

  /** @internal A screen reader gets each page whole. */
  override describe(): Description {
    const { speaker } = this.#options;
    return {
      role: 'button',
      text: speaker ? `${speaker}: ${this.text}` : this.text,
      aria: { live: 'polite' },
    };
  }

  /** @internal */
  protected override get keepsFocus(): boolean {
    return true;
  }

  /** @internal */
  override get busy(): boolean {
    return true;
  }

  /** @internal */
  protected paint(width: number, height: number): void {
    const { plate, name, label, arrow } = this.#parts;
    const size = sizeFor(this.kit, this.#options);
    fit(plate, 0, 0, width, height);
    this.write(name, String(this.#options.speaker ?? ''), size * 1.2, size * 1.5, width - size * 2.4);
    if (label.text !== this.text) Object.assign(label, { text: this.text, reveal: 0 });
    arrow.teleport(width - size * 1.2, height - size * 1.2);
  }

  private turnTo(page: number): void {
    this.#parts.label.reveal = 0;
    this.#parts.arrow.visible = false;
    this.change({ value: page, text: this.#pages[page] });
  }
}
