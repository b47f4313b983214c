import { button } from './dom.js';

/** The edge of the window that the panel lies along. */
export type Dock = 'right' | 'bottom';

/** Places the panel, and pads the page so that none of it is covered. Returns the buttons that move and fold it. */
export function createDock(
  panel: HTMLElement,
  dock: Dock,
  folded: boolean,
  signal: AbortSignal,
): HTMLElement[] {
  const { style } = document.documentElement;
  const original = { paddingRight: style.paddingRight, paddingBottom: style.paddingBottom };
  const move = button('Dock', 'Move the panel to the other edge', () => {
    dock = dock === 'right' ? 'bottom' : 'right';
    place();
  });
  const fold = button('', 'Show or hide all but the transport', () => {
    folded = !folded;
    place();
  });

  function place(): void {
    panel.className = `panel ${dock}${folded ? ' folded' : ''}`;
    fold.textContent = folded ? 'More' : 'Less';
    fold.ariaExpanded = String(!folded);
    pad();
  }

  function pad(): void {
    Object.assign(
      style,
      original,
      dock === 'right'
        ? { paddingRight: `${panel.offsetWidth}px` }
        : { paddingBottom: `${panel.offsetHeight}px` },
    );
  }

  const observer = new ResizeObserver(() => requestAnimationFrame(() => signal.aborted || pad()));
  observer.observe(panel);
  signal.addEventListener('abort', () => {
    observer.disconnect();
    Object.assign(style, original);
  });
  place();
  return [move, fold];
}
