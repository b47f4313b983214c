import type { Finding } from '../errors/warnings.js';
import type { Context, Section } from './context.js';
import { h, setText } from './dom.js';
import { placeOf } from './stacks.js';

function rowFor({ warning, site }: Finding): HTMLElement {
  const place = h('code');
  if (site) void placeOf(site).then((text) => setText(place, text));
  const heading = h(
    'div',
    { class: 'row' },
    h('strong', {}, warning.code),
    h('span', { class: 'muted grow' }, `tick ${warning.tick}`),
    place,
  );
  return h('li', {}, heading, h('p', {}, warning.message));
}

/** Lists `game.warnings`, each with its place in the source. */
export function createWarnings({ host }: Context): Section {
  const summary = h('summary');
  const list = h('ul', { tabindex: '0', 'aria-label': 'Warnings' });
  const element = h('details', { class: 'warnings', open: '', hidden: '' }, summary, list);
  let shown: Finding[] = [];
  return {
    element,
    update() {
      const findings = [...host.runtime.world.warnings.findings.values()];
      if (findings.length === shown.length && findings.every((finding, i) => finding === shown[i])) return;
      shown = findings;
      element.hidden = findings.length === 0;
      setText(summary, `${findings.length} ${findings.length === 1 ? 'warning' : 'warnings'}`);
      list.replaceChildren(...findings.map(rowFor));
    },
  };
}
