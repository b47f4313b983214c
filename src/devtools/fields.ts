import { h, setText } from './dom.js';

export interface FieldRow {
  /** A heading to put above this row. */
  readonly group?: string;
  readonly label: string;
  /** The name for assistive technology, where the label alone is not enough. */
  readonly name?: string;
  readonly text?: string;
  /** An edit that the next tick will make, which is shown in place of `text`. */
  readonly waiting?: string;
  /** Takes the edited text. Without it the row is read-only. */
  readonly commit?: (text: string) => void;
}

/** Text that is meant as a number or a boolean, as that; any other as it is. */
export function parseText(text: string): number | boolean | string {
  const word = text.trim();
  return word === 'true' || word === 'false'
    ? word === 'true'
    : word !== '' && Number.isFinite(Number(word))
      ? Number(word)
      : text;
}

/** A form of labelled values that follows the game, and leaves alone the one being typed in. */
export class Fields {
  readonly element = h('div', { class: 'fields' });
  private rows: readonly FieldRow[] = [];
  private cells: HTMLElement[] = [];
  private structure = '';
  private typing: HTMLElement | undefined = undefined;

  show(key: string, rows: readonly FieldRow[]): void {
    const structure = JSON.stringify([key, rows.map(({ group, label, commit }) => [group, label, !commit])]);
    this.rows = rows;
    if (structure !== this.structure) {
      this.structure = structure;
      this.cells = rows.map((row, i) => (row.commit ? this.input(i) : h('span', { class: 'value' })));
      this.element.replaceChildren(
        ...rows.flatMap(({ group, label, text }, i) => [
          ...(group === undefined ? [] : [h('h3', {}, group)]),
          ...(text === undefined ? [] : [h('label', {}, h('span', { title: label }, label), this.cells[i])]),
        ]),
      );
    }
    this.cells.forEach((cell, i) => {
      const { text = '', waiting } = rows[i];
      if (!(cell instanceof HTMLInputElement)) return setText(cell, text);
      if (cell !== this.typing && cell.value !== (waiting ?? text)) cell.value = waiting ?? text;
      cell.classList.toggle('waits', waiting !== undefined);
      cell.title = waiting === undefined ? '' : `Waits for the next tick. Until then it is ${text}.`;
    });
  }

  private input(index: number): HTMLInputElement {
    const { name, label } = this.rows[index];
    const input = h('input', { type: 'text', spellcheck: 'false', 'aria-label': name ?? label });
    for (const type of ['focus', 'input']) input.addEventListener(type, () => (this.typing = input));
    input.addEventListener('blur', () => (this.typing = undefined));
    input.addEventListener('change', () => {
      this.typing = undefined;
      if (this.cells[index] === input) this.rows[index].commit?.(input.value);
    });
    return input;
  }
}
