import { OVERLAY } from '../overlay.js';

/** Marks a key event that a game has taken. The key is shared, so that two copies of the engine agree. */
const TAKEN = Symbol.for('escapement.taken');
const GAME = '[data-escapement]';
/** Using one of these, such as a game's own button in the page, does not turn away from the game. */
const CONTROL = 'button, input, select, textarea, label, summary, [role=button], escapement-devtools';

const elementsOf = (event: Event): Element[] =>
  event.composedPath().filter((target) => target instanceof Element);

function canScroll(element: Element): boolean {
  const isPage = element === document.scrollingElement;
  const overflows =
    element.scrollHeight > element.clientHeight + 1 || element.scrollWidth > element.clientWidth + 1;
  return overflows && (isPage || /auto|scroll/.test(getComputedStyle(element).overflow));
}

/** Whether the player is using this game, another, or the page round them. */
export class Attention {
  private on: 'nothing yet' | 'this' | 'the page' | 'another' = 'nothing yet';

  constructor(
    private readonly canvas: HTMLElement,
    signal: AbortSignal,
  ) {
    for (const type of ['pointerdown', 'focusin'])
      addEventListener(type, (event) => this.follow(event), { signal, capture: true });
  }

  /** A gamepad means nothing to a page, so only another game takes it away. */
  get hasGamepads(): boolean {
    if (this.on === 'this') return true;
    const games = [...document.querySelectorAll(GAME)];
    if (games.length < 2) return true;
    return this.on !== 'another' && (games.find(isInView) ?? games[0]) === this.canvas;
  }

  /** Whether the key is this game's. If so, no other game gets it. */
  takes(event: KeyboardEvent): boolean {
    const [target] = elementsOf(event);
    if (TAKEN in event) return false;
    if (!this.isOwn(target)) {
      if (target instanceof HTMLElement && isFor(target, event.code)) return false;
      const alone = this.on === 'another' && document.querySelectorAll(GAME).length < 2;
      if (this.on !== 'this' && !((this.on === 'nothing yet' || alone) && isInView(this.canvas)))
        return false;
    }
    return Reflect.set(event, TAKEN, true);
  }

  /** Whether the game has the focus itself. */
  isTarget(event: KeyboardEvent): boolean {
    return this.isOwn(elementsOf(event)[0]);
  }

  /** Whether the game may take the focus: nothing has it, and the player has not turned away. */
  get isFree(): boolean {
    const inUse = this.on === 'this' || (this.on === 'nothing yet' && isInView(this.canvas));
    return inUse && document.activeElement === document.body;
  }

  /** The canvas, or a stand-in over it, such as one for a screen reader. A real control there keeps its keys. */
  private isOwn(target: Element | undefined): boolean {
    return (
      target === this.canvas || (this.isOver(target) && !target?.matches('button, input, select, textarea'))
    );
  }

  private isOver(target: Element | undefined): boolean {
    return target?.closest(OVERLAY)?.parentElement === this.canvas.parentElement;
  }

  private follow(event: Event): void {
    const path = elementsOf(event);
    const [target] = path;
    if (target === this.canvas || target === this.canvas.parentElement || this.isOver(target))
      this.on = 'this';
    else if (target?.closest(`${GAME}, ${OVERLAY}`)) this.on = 'another';
    else if (event.type !== 'pointerdown' || path.some((element) => element.matches(CONTROL))) return;
    // The margin round a game that is all of its page is no place to turn to.
    else if (!target?.contains(this.canvas) || path.some(canScroll)) this.on = 'the page';
  }
}

function isInView(element: Element): boolean {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  return right > 0 && bottom > 0 && left < innerWidth && top < innerHeight;
}

/** Whether a key is meant for the part of the page that has the focus. */
function isFor(target: HTMLElement, code: string): boolean {
  if (target.isContentEditable || target.matches(`input, textarea, select, audio, video, ${GAME}`))
    return true;
  return /^(Space|(Numpad)?Enter)$/.test(code) && target.matches('button, a, summary, [role=button]');
}
