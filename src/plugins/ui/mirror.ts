import type { Bounds, Game } from 'escapement';
import { Control } from './control.js';
import type { Focus } from './focus.js';
import type { Navigation } from './navigation.js';
import type { Registry } from './registry.js';
import { inReadingOrder } from './stack.js';
import type { Description, Widget } from './widget.js';

export type Action = [action: 'focus' | 'blur' | 'click', id: number, index: number | null];

/** What the page follows. */
interface Followed {
  readonly registry: Registry;
  readonly focus: Focus;
  readonly navigation: Navigation;
  /** How many presses of keys the game has heard. */
  readonly heard: { readonly keys: number };
}

/** A change of focus is shown at once, and so is any change among few widgets. The rest is looked for this often. */
const FRAMES_PER_UPDATE = 6;
const FEW = 100;

function setAttributes(element: Element, attributes: NonNullable<Description['aria']>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === '') element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
}

/** Keeps an unseen element in the page for each widget in view, for screen readers and for Tab. Text goes in only as text. */
export class Mirror {
  private readonly elements = new Map<Widget, HTMLElement>();
  /** Set while it moves the page's focus itself, which the game must not hear of. */
  private quiet = false;
  private seen = { current: null as Widget | null, typing: false, keys: 0 };
  private frames = 0;

  constructor(
    private readonly root: HTMLElement,
    private readonly game: Game,
    private readonly followed: Followed,
    private readonly send: (action: Action) => void,
  ) {
    root.style.opacity = '0';
    const frame = root.parentElement;
    // The frame outlasts a game that is reloaded.
    const onKey = (event: KeyboardEvent): void =>
      root.isConnected ? this.wrapBackwards(event) : frame?.removeEventListener('keydown', onKey);
    frame?.addEventListener('keydown', onKey);
  }

  update(): void {
    const { root, seen, game } = this;
    const { registry, focus, navigation, heard } = this.followed;
    const { current, typing } = focus;
    const { tabbedOut } = navigation;
    const { activeElement, body } = root.ownerDocument;
    // A game that has never been clicked hears keys, but the page's Tab would not begin from its menu.
    const claims =
      heard.keys !== seen.keys &&
      activeElement === body &&
      game.history.latest <= game.tick &&
      navigation.inMenu;
    const moved = claims || current !== seen.current || typing !== seen.typing;
    const changed = registry.stale && registry.size <= FEW;
    this.seen = { current, typing, keys: heard.keys };
    navigation.tabbedOut = false;
    if (!moved && !changed && this.frames++ % FRAMES_PER_UPDATE !== 0) return;
    registry.stale = false;
    const { canvas } = this;
    const within = root.matches(':focus-within');
    this.quiet = true;
    this.list();
    // Tab has left the last field. From the canvas, the next Tab would come round to the first widget, and never leave.
    const place = current ?? (seen.typing && tabbedOut ? seen.current : null);
    const target = (place && !typing && this.elements.get(place)) || canvas;
    const lost = within && !root.matches(':focus-within');
    if (lost || (moved && !typing && (claims || within || canvas?.matches(':focus'))))
      target?.focus({ preventScroll: true });
    this.quiet = false;
  }

  private get canvas(): HTMLElement | null | undefined {
    return this.root.parentElement?.querySelector('canvas');
  }

  /** Shift+Tab goes round from a menu's first control to its last. Tab still leads on into the page, so it is no trap. */
  private wrapBackwards(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, altKey, metaKey, target } = event;
    if (key !== 'Tab' || !shiftKey || ctrlKey || altKey || metaKey) return;
    // A game that is stopped could not answer, and its page's controls must be in reach.
    if (this.game.loop.state !== 'running' || !this.followed.navigation.inMenu) return;
    this.quiet = true;
    this.list();
    this.quiet = false;
    const stops = [...this.root.querySelectorAll<HTMLElement>('[tabindex]')];
    const last = stops.at(-1);
    if (!last || (target !== stops[0] && target !== this.canvas)) return;
    event.preventDefault();
    last.focus({ preventScroll: true });
  }

  private list(): void {
    const { root, elements, game } = this;
    const gone = new Set(elements.keys());
    let last: Element | undefined;
    for (const widget of inReadingOrder(this.followed.registry.active)) {
      const box = widget.describe && widget.box;
      if (
        !box ||
        box.x > game.width ||
        box.y > game.height ||
        box.x + box.width < 0 ||
        box.y + box.height < 0
      )
        continue;
      let element = elements.get(widget);
      if (!element) {
        elements.set(widget, (element = this.create(widget)));
        if (last) last.after(element);
        else root.prepend(element);
      }
      gone.delete(widget);
      this.show((last = element), widget, box);
    }
    for (const widget of gone) {
      elements.get(widget)?.remove();
      elements.delete(widget);
    }
  }

  private create(widget: Widget): HTMLElement {
    const element = this.root.ownerDocument.createElement('div');
    const tell = (action: Action[0], index: number | null = null): void => {
      // In the past, only a click may replace the recorded future.
      const { history, tick } = this.game;
      if (!this.quiet && widget.alive && (action === 'click' || history.latest <= tick))
        this.send([action, widget.shape.id, index]);
    };
    Object.assign(element.style, { position: 'absolute', overflow: 'hidden' });
    if (!(widget instanceof Control)) return element;
    element.addEventListener('focus', () => tell('focus'));
    // The focus passes to an unseen input while a field is typed in, and to nothing when the window is left.
    element.addEventListener(
      'blur',
      () =>
        !this.followed.focus.typing &&
        !element.matches(':focus') &&
        this.root.ownerDocument.hasFocus() &&
        tell('blur'),
    );
    element.addEventListener('click', ({ target }) => {
      const place = (target as Element).getAttribute('aria-posinset');
      tell('click', place === null ? null : Number(place) - 1);
    });
    return element;
  }

  private show(element: HTMLElement, widget: Widget, { x, y, width, height }: Bounds): void {
    const { role, text = '', aria, options, count } = widget.describe?.() as Description;
    const enabled = widget instanceof Control ? widget.enabled : undefined;
    const [across, down] = [100 / this.game.width, 100 / this.game.height];
    const all = {
      ...aria,
      label: widget.options.label ?? aria?.label,
      disabled: enabled === false || undefined,
    };
    setAttributes(element, {
      role,
      tabindex: enabled ? 0 : undefined,
      ...Object.fromEntries(Object.entries(all).map(([name, value]) => [`aria-${name}`, value])),
    });
    Object.assign(element.style, {
      left: `${x * across}%`,
      top: `${y * down}%`,
      width: `${width * across}%`,
      height: `${height * down}%`,
    });
    if (options) this.showRows(element, options, count);
    else if (element.textContent !== text) element.textContent = text;
  }

  private showRows(
    list: HTMLElement,
    options: NonNullable<Description['options']>,
    count: number | undefined,
  ): void {
    while (list.children.length > options.length) list.lastChild?.remove();
    options.forEach(({ index, text, selected }, i) => {
      const row = list.children[i] ?? list.appendChild(list.ownerDocument.createElement('div'));
      setAttributes(row, {
        role: 'option',
        'aria-posinset': index + 1,
        'aria-setsize': count,
        'aria-selected': selected,
      });
      if (row.textContent !== text) row.textContent = text;
    });
    // By element, since an id would have to be unique among all the games of a page.
    Object.assign(list, {
      ariaActiveDescendantElement: list.children[options.findIndex(({ selected }) => selected)] ?? null,
    });
  }
}
