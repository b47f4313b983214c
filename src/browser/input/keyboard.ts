import type { Attention } from './attention.js';
import type { Send } from './send.js';

const SCROLL_KEYS = /^(Arrow|Page|Space$|Home$|End$)/;
/** These move about the page, and are not taken as a wish to play on. */
const PAGE_KEYS = /^(Tab|Shift|Alt|Control|Meta|Escape|F\d)/;
const MODIFIERS = { Shift: 'shiftKey', Control: 'ctrlKey', Alt: 'altKey', Meta: 'metaKey' } as const;

/** What the keyboard needs to know of the game. */
export interface KeyReader {
  reads(code: string): boolean;
  readsText(): boolean;
  pauseKey(): string | undefined;
  pause(code: string): void;
}

const modifierOf = (code: string): keyof typeof MODIFIERS | undefined =>
  /^(Shift|Control|Alt|Meta)/.exec(code)?.[0] as keyof typeof MODIFIERS | undefined;

export class Keyboard {
  readonly held = new Set<string>();

  constructor(
    private readonly attention: Attention,
    private readonly send: Send,
    signal: AbortSignal,
    private readonly game: KeyReader,
  ) {
    addEventListener('keydown', (event) => this.onDown(event), { signal });
    addEventListener('keyup', (event) => this.onUp(event), { signal, capture: true });
    addEventListener('pointerdown', (event) => this.releaseModifiers(event), { signal, capture: true });
  }

  private onDown(event: KeyboardEvent): void {
    const { code, repeat } = event;
    const { attention, game, held } = this;
    this.releaseModifiers(event);
    if (event.defaultPrevented || !attention.takes(event)) return;
    // Windows reports AltGr as Ctrl and Alt, and on macOS Alt makes letters too.
    const writes = !event.metaKey && (!event.ctrlKey || event.altKey) && /^[^]$/u.test(event.key ?? '');
    if (writes && game.readsText()) this.send({ type: 'text', text: event.key }, !repeat);
    if (!code) return;
    // The game sees the keys of a shortcut, and the browser still acts on it.
    const shortcut = event.ctrlKey || event.metaKey || event.altKey;
    if (!shortcut && SCROLL_KEYS.test(code) && (attention.isTarget(event) || game.reads(code)))
      event.preventDefault();
    if (code === game.pauseKey()) return void (repeat || shortcut || game.pause(code));
    // A key that goes down while it is held has lost its keyup; one that repeats while it is not, its keydown.
    if (!repeat) this.release(code);
    if (held.has(code)) return;
    held.add(code);
    this.send({ type: 'keydown', code }, !repeat && !shortcut && !PAGE_KEYS.test(code));
  }

  private onUp(event: KeyboardEvent): void {
    this.release(event.code);
    this.releaseModifiers(event);
    if (modifierOf(event.code) === 'Meta') this.releasePlainKeys();
  }

  /** macOS sends no keyup for a key that comes up under Cmd. One that is still down comes back as it repeats. */
  private releasePlainKeys(): void {
    for (const code of this.held) if (!modifierOf(code)) this.release(code);
  }

  /** The system swallows some keyups of modifiers, but every real event tells their state. */
  private releaseModifiers(event: KeyboardEvent | PointerEvent): void {
    if (!event.isTrusted) return;
    for (const code of this.held) {
      const modifier = modifierOf(code);
      if (!modifier || event[MODIFIERS[modifier]] || event.getModifierState('AltGraph')) continue;
      this.release(code);
      if (modifier === 'Meta') this.releasePlainKeys();
    }
  }

  private release(code: string): void {
    if (this.held.delete(code)) this.send({ type: 'keyup', code }, false);
  }
}
