import type { Section } from './context.js';
import { button, h } from './dom.js';

/** Shows one section at a time, and updates only that one. Arrow keys move between the tabs. */
export function createTabs(sections: Record<string, Section>): Section & { open(name: string): void } {
  const names = Object.keys(sections);
  const tabs = names.map((name) => button(name, '', () => open(name)));
  const panel = h('div', { class: 'tabpanel', role: 'tabpanel' });
  const list = h('div', { class: 'tabs', role: 'tablist' }, ...tabs);
  let current = names[0];

  function open(name: string): void {
    current = name;
    tabs.forEach((tab, i) =>
      Object.assign(tab, {
        role: 'tab',
        ariaSelected: String(names[i] === name),
        tabIndex: names[i] === name ? 0 : -1,
      }),
    );
    panel.ariaLabel = name;
    if (panel.firstChild !== sections[name].element) panel.replaceChildren(sections[name].element);
    if (panel.isConnected) sections[name].update();
  }

  list.addEventListener('keydown', (event) => {
    const move = { ArrowRight: 1, ArrowLeft: names.length - 1 }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    const index = (names.indexOf(current) + move) % names.length;
    open(names[index]);
    tabs[index].focus();
  });
  open(current);
  return {
    element: h('div', { class: 'sections extra' }, list, panel),
    open,
    update: () => sections[current].update(),
  };
}
