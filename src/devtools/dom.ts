type Child = Node | string;

/** Makes an element. Strings become text, never markup, so names from a game are safe in it. */
export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function button(label: string, title: string, onClick: () => void): HTMLButtonElement {
  const element = h('button', { type: 'button', title }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** Leaves the text alone when it is the same, which spares a layout and keeps a selection. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function table(label: string, headings: Child[], body: HTMLTableSectionElement): HTMLTableElement {
  return h(
    'table',
    { 'aria-label': label },
    h('thead', {}, h('tr', {}, ...headings.map((heading) => h('th', { scope: 'col' }, heading)))),
    body,
  );
}

/** Makes the body show these rows of text, reusing its cells. */
export function setRows(body: HTMLTableSectionElement, rows: readonly (readonly string[])[]): void {
  while (body.rows.length > rows.length) body.deleteRow(-1);
  rows.forEach((texts, i) => {
    const row = body.rows[i] ?? body.insertRow();
    texts.forEach((text, k) => setText(row.cells[k] ?? row.insertCell(), text));
  });
}

export function download(name: string, text: string): void {
  const link = h('a', {
    download: name,
    href: URL.createObjectURL(new Blob([text], { type: 'application/json' })),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}
