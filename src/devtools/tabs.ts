import type { Section } from './context.js';
import { button, h } from './dom.js';

export type Tab = readonly [name: string, section: Section];

export interface Tabs extends Section {
  open(name: string): void;
  /** Replaces the tabs. The open one stays open, if it is among them. */
  set(tabs: readonly Tab[]): void;
}

/** Shows one section at a time, and updates only that one. Arrow keys move between the tabs. */
export function createTabs(sections: Record<string, Section>): Tabs {
  const panel = h('div', { class: 'tabpanel', role: 'tabpanel' });
  const list = h('div', { class: 'tabs', role: 'tablist' });
  let tabs: readonly Tab[] = [];
  let buttons: HTMLElement[] = [];
  let current = 0;

  function show(index: number): void {
    const [name, section] = tabs[(current = index)];
    buttons.forEach((tab, i) =>
      Object.assign(tab, { role: 'tab', ariaSelected: String(i === index), tabIndex: i === index ? 0 : -1 }),
    );
    panel.ariaLabel = name;
    if (panel.firstChild !== section.element) panel.replaceChildren(section.element);
    if (panel.isConnected) section.update();
  }

  function set(given: readonly Tab[]): void {
    const kept = given.findIndex(([, section]) => section === tabs[current]?.[1]);
    tabs = given;
    buttons = tabs.map(([name], i) => button(name, '', () => show(i)));
    list.replaceChildren(...buttons);
    show(Math.max(kept, 0));
  }

  list.addEventListener('keydown', (event) => {
    const move = { ArrowRight: 1, ArrowLeft: tabs.length - 1 }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    show((current + move) % tabs.length);
    buttons[current].focus();
  });
  set(Object.entries(sections));
  return {
    element: h('div', { class: 'sections extra' }, list, panel),
    open: (name) => show(tabs.findIndex(([each]) => each === name)),
    set,
    update: () => tabs[current][1].update(),
  };
}
