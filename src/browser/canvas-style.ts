import { LANGUAGE } from './scratch.js';

const LAYOUT = {
  position: 'absolute',
  inset: '0',
  margin: 'auto',
  display: 'block',
  'touch-action': 'none',
  outline: 'none',
  'user-select': 'none',
  '-webkit-user-select': 'none',
};

/**
 * What a 2D context's text, or the canvas's pixels, would take from the page's CSS. `all` would be shorter, but
 * would also take away a border or a transform that the page means the canvas to have.
 */
const ISOLATED = {
  // What a canvas outside a page has. The shorthand also resets kerning, features, variants and stretch.
  font: '10px sans-serif',
  'font-palette': 'normal',
  'font-synthesis': 'initial',
  'letter-spacing': 'normal',
  'word-spacing': 'normal',
  'text-rendering': 'auto',
  'text-transform': 'none',
  'text-orientation': 'mixed',
  'text-spacing-trim': 'initial',
  'text-autospace': 'initial',
  'writing-mode': 'horizontal-tb',
  direction: 'ltr',
  'unicode-bidi': 'normal',
  'image-rendering': 'auto',
  'image-orientation': 'from-image',
  '-webkit-font-smoothing': 'auto',
  '-moz-osx-font-smoothing': 'auto',
  '-webkit-locale': `"${LANGUAGE}"`,
};

export function styleCanvas(canvas: HTMLCanvasElement): void {
  canvas.lang = LANGUAGE;
  for (const [name, value] of Object.entries(LAYOUT)) canvas.style.setProperty(name, value);
  for (const [name, value] of Object.entries(ISOLATED)) canvas.style.setProperty(name, value, 'important');
}
