// The root of all that is fetched on demand. From outside this folder, it and its imports take only types and the two libraries.
import type { PanelView } from 'escapement';
import type { View } from 'escapement/browser';
import { createBench } from './bench.js';
import { h, messageOf } from './dom.js';
import type { Part } from './dom.js';
import { STYLES } from './styles.js';

function shadowOf(root: HTMLElement): ShadowRoot {
  const shadow = root.attachShadow({ mode: 'open' });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  shadow.adoptedStyleSheets = [sheet];
  return shadow;
}

/** The devtools' tab. */
export function fillPanel(element: HTMLElement, view: PanelView): Part {
  const bench = createBench(view, undefined, false);
  shadowOf(element.appendChild(document.createElement('escapement-lab'))).append(bench.element);
  return bench;
}

/** The page for readers. The stage stays outside the shadow root, where the page's own styles and scripts reach it. */
export async function openPage<Mounted extends View>(
  element: HTMLElement,
  transport: boolean,
  mount: (stage: HTMLElement) => Promise<Mounted>,
): Promise<Mounted> {
  element.querySelector(':scope > escapement-lab[data-failed]')?.remove();
  const root = element.appendChild(document.createElement('escapement-lab'));
  const shadow = shadowOf(root);
  const slot = shadow.appendChild(h('slot'));
  let view: Mounted;
  try {
    view = await mount(root.appendChild(h('div')));
  } catch (error) {
    root.dataset.failed = '';
    shadow.replaceChildren(h('p', { class: 'problem', role: 'alert' }, messageOf(error)));
    // A wrong call is for its author to hear of, and leaves the page as it was.
    if (messageOf(error).startsWith('mount:')) root.remove();
    throw error;
  }
  const bench = createBench(view, slot, transport);
  shadow.append(bench.element);
  let request = 0;
  const frame = (): void => {
    request = requestAnimationFrame(frame);
    bench.update();
  };
  frame();
  view.signal.addEventListener('abort', () => {
    cancelAnimationFrame(request);
    root.remove();
  });
  return view;
}
