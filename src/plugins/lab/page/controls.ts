import type { Game } from 'escapement';
import GUI from 'lil-gui';
import type { Controller } from 'lil-gui';
import type { Declaration, LiveNumber, LiveValue } from '../live.js';
import { h, patch } from './dom.js';

interface Control {
  readonly param: Declaration;
  readonly model: { value: LiveValue };
  readonly controller: Controller;
  readonly slider: HTMLElement | null;
  /** Says that a change has yet to reach the game. */
  readonly note: HTMLElement;
  /** Whether the reader is still choosing a value that will restart the run. */
  choosing?: boolean;
}

/** lil-gui's slider knows only the pointer. */
function addKeys(slider: HTMLElement, controller: Controller, { min, max, step }: LiveNumber): void {
  const stride = step ?? (max - min) / 100;
  Object.assign(slider, { role: 'slider', tabIndex: 0, ariaValueMin: min, ariaValueMax: max });
  slider.setAttribute('aria-labelledby', controller.$name.id);
  slider.onkeydown = (event) => {
    const moves = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 };
    const move = { ...moves, Home: -Infinity, End: Infinity }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    const steps = Math.round((Number(controller.getValue()) - min) / stride) + move;
    controller.load(Math.max(min, Math.min(Number((min + steps * stride).toPrecision(15)), max)));
  };
}

/** A control for each live param. */
export class Controls {
  readonly element = h('div', {
    class: 'controls card',
    role: 'group',
    'aria-label': 'Parameters',
    hidden: '',
  });
  private controls: Control[] = [];
  private declarations: readonly Declaration[] = [];
  private game: Game | undefined = undefined;

  constructor(
    private readonly set: (name: string, value: LiveValue) => void,
    private readonly restart: (params: object) => void,
  ) {
    // Scrolling the page past a slider must not move it, which would drop the recorded future.
    this.element.addEventListener('wheel', (event) => event.stopPropagation(), {
      capture: true,
      passive: true,
    });
  }

  /** What the controls show. */
  get values(): Record<string, LiveValue> {
    return Object.fromEntries(this.controls.map(({ param, model }) => [param.name, model.value]));
  }

  follow(game: Game, declarations: readonly Declaration[]): void {
    if (game !== this.game && JSON.stringify(declarations) !== JSON.stringify(this.declarations))
      this.build(declarations);
    this.game = game;
    const messages = new Map(
      game.history.waiting.flatMap((event) => (event.type === 'message' ? [[event.name, event.data]] : [])),
    );
    for (const { param, model, controller, slider, note, choosing } of this.controls) {
      const present: unknown = Reflect.get(game.params, param.name);
      const value = (messages.get(`lab:${param.name}`) ?? present) as LiveValue;
      patch(note, { hidden: value === present || game.loop.state === 'running' });
      if (!choosing && value !== model.value) {
        model.value = value;
        controller.updateDisplay();
      }
      if (slider) patch(slider, { ariaValueNow: String(model.value) });
    }
  }

  private build(declarations: readonly Declaration[]): void {
    this.declarations = declarations;
    this.element.replaceChildren();
    this.element.hidden = declarations.length === 0;
    // Its own styles come as a style element, which a strict content security policy refuses.
    const gui = new GUI({ container: this.element, injectStyles: false });
    this.controls = declarations.map((param) => this.add(gui, param));
  }

  private add(gui: GUI, param: Declaration): Control {
    const model = { value: param.value };
    const controller =
      'choices' in param
        ? gui.add(model, 'value', [...param.choices])
        : 'min' in param
          ? gui.add(model, 'value', param.min, param.max, param.step)
          : gui.add(model, 'value');
    controller.name(param.label ?? param.name);
    const slider = controller.domElement.querySelector<HTMLElement>('.lil-slider');
    if (slider && 'min' in param) addKeys(slider, controller, param);
    const note = h(
      'span',
      { class: 'note waits', title: 'This change waits for the next tick' },
      'next tick',
    );
    // Beside the name and not in it, so that the control keeps its label.
    controller.$name.after(note);
    const control: Control = { param, model, controller, slider, note };
    if (param.restart) {
      controller.$name.append(
        ' ',
        h('span', { class: 'note', title: 'Changing this starts the run again' }, 'restarts'),
      );
      controller.onChange(() => void (control.choosing = true));
      controller.onFinishChange(() => {
        control.choosing = false;
        this.restart(this.values);
      });
    } else {
      controller.onChange(() => this.set(param.name, model.value));
    }
    return control;
  }
}
