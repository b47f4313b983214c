/** Makes an element. Its children are nodes or text, so nothing that a room says can become markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.append(...children);
  return Object.assign(node, properties);
}

export function saveFile(name: string, json: string): void {
  const href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
  make('a', { href, download: name }).click();
  setTimeout(URL.revokeObjectURL, 10_000, href);
}
