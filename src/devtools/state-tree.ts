import { isEditable } from '../history/edits.js';
import { entriesOf } from '../history/state/containers.js';
import type { Kinds } from '../history/state/containers.js';
import { stepInto } from '../input/data.js';
import { formatValue } from './describe.js';
import { h, setText } from './dom.js';
import { Fields } from './fields.js';

type Entry = [key: string | number, value: unknown];
export type Path = readonly (string | number)[];

export interface TreeSource {
  kinds(): Kinds;
  /** The value that an edit which waits for the next tick will give it. */
  waiting?(label: string): string | undefined;
  edit(label: string, path: Path, old: unknown, text: string): void;
}

/** A container with more entries than this shows them in ranges. */
const PAGE = 100;
/** A container this small, and this near the root, begins open. */
const [SMALL, NEAR] = [12, 2];

const isPlain = (value: unknown): boolean =>
  value === null || ['number', 'string', 'boolean'].includes(typeof value);

/** A container, or a range of its entries. Only what is open is read, so the size of the state does not matter. */
export class Branch {
  readonly element = h('div', { class: 'branch' });
  private readonly children = new Map<string, { element: HTMLElement; show(content: never): void }>();

  constructor(
    private readonly source: TreeSource,
    private readonly label: string,
    private readonly depth = 0,
  ) {}

  /** `path` leads to it, if what it holds can be edited. */
  show(entries: readonly Entry[], path: Path | undefined): void {
    const wanted = new Map<string, HTMLElement>();
    const place = <T>(
      id: string,
      make: () => { element: HTMLElement; show(content: T): void },
      content: T,
    ): void => {
      const child = this.children.get(id) ?? make();
      this.children.set(id, child);
      child.show(content as never);
      wanted.set(id, child.element);
    };
    let span = 1;
    while (entries.length > span * PAGE) span *= PAGE;
    for (let at = 0; at < entries.length; at += span) {
      const [key, value] = entries[at];
      const label = stepInto(this.label, key);
      const inner = path && [...path, key];
      const kind = this.source.kinds().of(value);
      if (span > 1) {
        const last = Math.min(at + span, entries.length) - 1;
        const read = (): Entry[] => entries.slice(at, last + 1);
        place(`range ${at} ${span}`, () => this.fold(this.label, false), {
          title: `${key} … ${entries[last][0]}`,
          note: '',
          read,
          path,
        });
      } else if (kind && kind !== 'date') {
        const read = (): Entry[] => entriesOf(value as object, kind);
        const content = {
          title: String(key),
          note: formatValue(value),
          read,
          path: isEditable(kind) ? inner : undefined,
        };
        place(
          `fold ${label}`,
          () => this.fold(label, this.depth < NEAR && entries.length <= SMALL && read().length <= SMALL),
          content,
        );
      } else
        place(`leaf ${label}`, () => this.leaf(String(key), label), {
          value,
          path: isPlain(value) ? inner : undefined,
        });
    }
    for (const id of this.children.keys()) if (!wanted.has(id)) this.children.delete(id);
    const elements = [...wanted.values()];
    const { children } = this.element;
    if (elements.length !== children.length || elements.some((element, i) => element !== children[i]))
      this.element.replaceChildren(...elements);
  }

  private leaf(key: string, name: string) {
    const fields = new Fields();
    const show = ({ value, path }: { value: unknown; path: Path | undefined }): void => {
      const commit = path && ((text: string) => this.source.edit(name, path, value, text));
      const waiting = this.source.waiting?.(name);
      fields.show('', [{ label: key, name, text: formatValue(value), waiting, commit }]);
    };
    return { element: fields.element, show };
  }

  private fold(label: string, open: boolean) {
    const branch = new Branch(this.source, label, this.depth + 1);
    const [name, kind] = [h('span'), h('span', { class: 'value muted' })];
    const element = h('details', open ? { open: '' } : {}, h('summary', {}, name, kind), branch.element);
    let fill = (): void => undefined;
    element.addEventListener('toggle', () => fill());
    const show = (content: {
      title: string;
      note: string;
      read(): Entry[];
      path: Path | undefined;
    }): void => {
      setText(name, content.title);
      setText(kind, content.note);
      (fill = () => branch.show(element.open ? content.read() : [], content.path))();
    };
    return { element, show };
  }
}
