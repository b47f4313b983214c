import { button } from './dom.js';

/** The edge of the window that the panel lies along. */
export type Dock = 'right' | 'bottom';

const EDGES = ['top', 'right', 'bottom'] as const;
/** In a narrower window, a panel at the side would leave the page no room, so it goes to the top. */
const ROOM_BESIDE = '(min-width: 660px)';

/** Where the panel leaves most to the page. */
export function defaultPlace(): { dock: Dock; folded: boolean } {
  const narrow = innerWidth < 1000;
  // From 800 pixels, a folded panel at the bottom is one low row.
  const phoneOnItsSide = innerHeight < 500 && innerWidth < 800 && matchMedia(ROOM_BESIDE).matches;
  return { dock: narrow && !phoneOnItsSide ? 'bottom' : 'right', folded: narrow };
}

/** Places the panel, and pads the page so that none of it is covered. Returns the buttons that move and fold it. */
export function createDock(
  panel: HTMLElement,
  dock: Dock,
  folded: boolean,
  signal: AbortSignal,
): HTMLElement[] {
  const { style } = document.documentElement;
  const roomBeside = matchMedia(ROOM_BESIDE);
  /** The page's own values of the properties that are set here. */
  const original = new Map<string, string>();
  const move = button('Dock', 'Move the panel to the other edge', () => {
    dock = dock === 'right' ? 'bottom' : 'right';
    place();
  });
  const fold = button('', 'Show or hide all but the transport', () => {
    folded = !folded;
    place();
  });
  const edgeNow = (): (typeof EDGES)[number] => (dock === 'right' && !roomBeside.matches ? 'top' : dock);

  function place(): void {
    const edge = edgeNow();
    panel.className = `panel ${edge}${edge === 'right' ? '' : ' across'}${folded ? ' folded' : ''}`;
    fold.textContent = folded ? 'More' : 'Less';
    fold.ariaExpanded = String(!folded);
    pad();
  }

  function unpad(): void {
    for (const [name, value] of original) style.setProperty(name, value);
    original.clear();
  }

  function pad(): void {
    const edge = edgeNow();
    const size = `${Math.ceil(panel.getBoundingClientRect()[edge === 'right' ? 'width' : 'height'])}px`;
    unpad();
    for (const [name, value] of [
      // Or a page that is as high as the window would grow by the padding.
      ['box-sizing', 'border-box'],
      [`padding-${edge}`, size],
      // What is focused or scrolled to comes to rest clear of the panel.
      [`scroll-padding-${edge}`, size],
      // For what padding does not move: lengths in `vh`, and fixed elements.
      ...EDGES.map((each) => [`--escapement-panel-${each}`, each === edge ? size : '0px']),
    ]) {
      original.set(name, style.getPropertyValue(name));
      style.setProperty(name, value);
    }
  }

  const observer = new ResizeObserver(() => requestAnimationFrame(() => signal.aborted || pad()));
  observer.observe(panel);
  roomBeside.addEventListener('change', place, { signal });
  signal.addEventListener('abort', () => {
    observer.disconnect();
    unpad();
  });
  place();
  return [move, fold];
}
