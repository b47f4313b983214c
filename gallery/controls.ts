import type { View } from 'escapement/browser';
import type { Control } from './catalog.js';
import { element } from './element.js';

/** A model is recorded with the input, and must leave room for that in a replay. */
const MAX_OBJ_BYTES = 16 * 1024 * 1024;

interface Widget {
  node: HTMLElement;
  /** Shows the game's value, which a rewind may have changed. */
  sync?: () => void;
}

function buttons(
  view: View,
  { message, labels, values, read }: Extract<Control, { kind: 'buttons' }>,
): Widget {
  const valueOf = (i: number): string => values?.[i] ?? labels[i].toLowerCase();
  const all = labels.map((label, i) =>
    element('button', { onclick: () => view.game.send(message, valueOf(i)) }, label),
  );
  return {
    node: element('div', { className: 'group', role: 'group', ariaLabel: message }, ...all),
    sync:
      read &&
      (() => all.forEach((button, i) => (button.ariaPressed = String(read(view.game) === valueOf(i))))),
  };
}

async function readText(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding =
    bytes[0] === 0xff || (bytes[0] > 0 && bytes[1] === 0)
      ? 'utf-16le'
      : bytes[0] === 0xfe || bytes[0] === 0
        ? 'utf-16be'
        : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function objFiles(view: View): Widget {
  const problem = element('span', { role: 'alert' });
  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    problem.textContent =
      file.size > MAX_OBJ_BYTES ? `${file.name} is past the sketchpad's limit of 16 MiB.` : '';
    if (file.size <= MAX_OBJ_BYTES) view.game.send('obj', await readText(file));
  }
  function save(): void {
    const href = URL.createObjectURL(
      new Blob([view.game.mesh.exportObj({ rightHanded: true })], { type: 'model/obj' }),
    );
    element('a', { href, download: 'sketch.obj' }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000);
  }
  const chooser = element('input', { type: 'file', accept: '.obj', hidden: true, ariaLabel: 'OBJ file' });
  chooser.onchange = () => open(chooser.files?.[0]).then(() => (chooser.value = ''));
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    void open(event.dataTransfer?.files[0]);
  });
  const pair = [
    element('button', { onclick: () => chooser.click() }, 'Open OBJ'),
    element('button', { onclick: save }, 'Download OBJ'),
  ];
  return { node: element('div', {}, element('div', { className: 'group' }, ...pair), chooser, problem) };
}

export function createControls(view: View, controls: readonly Control[]): HTMLElement[] {
  const widgets = controls.map((control) =>
    control.kind === 'buttons' ? buttons(view, control) : objFiles(view),
  );
  const sync = (): void => widgets.forEach((widget) => widget.sync?.());
  sync();
  if (widgets.length > 0) setInterval(sync, 100);
  return widgets.map((widget) => widget.node);
}
