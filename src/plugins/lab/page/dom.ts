/** A piece of the page. */
export interface Part {
  readonly element: HTMLElement;
  /** Called after each frame. */
  update(): void;
}

/** Makes an element. A string is added as text, so a game's names cannot become markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...content: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...content);
  Object.keys(attributes).forEach((name) => made.setAttribute(name, attributes[name]));
  return made;
}

export const button = (label: string, title: string, onclick: () => void): HTMLButtonElement =>
  Object.assign(h('button', { type: 'button', title }, label), { onclick });

/** Writes only what differs, since most frames change nothing. */
export function patch<Target extends object>(target: Target, values: Partial<Target>): void {
  for (const key in values) if (target[key] !== values[key]) Object.assign(target, { [key]: values[key] });
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A number for a legend, with no more digits than it needs. */
export function brief(value: number, digits: number): string {
  const size = Math.abs(value);
  if (size >= 10 ** Math.max(9, digits) || (size > 0 && size < 1e-4))
    return value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e');
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}
