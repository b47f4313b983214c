/** Matches the elements that lie over a canvas as parts of its game. */
export const OVERLAY = '[data-escapement-overlay]';

/** Adds an empty element with the canvas's place and size, which the surface keeps in the frame's variables. */
export function addOverlay(frame: HTMLElement): HTMLElement {
  const overlay = document.createElement('div');
  overlay.dataset.escapementOverlay = '';
  Object.assign(overlay.style, {
    position: 'absolute',
    inset: '0',
    margin: 'auto',
    width: 'var(--stage-width)',
    height: 'var(--stage-height)',
    overflow: 'clip',
    pointerEvents: 'none',
  });
  return frame.appendChild(overlay);
}
