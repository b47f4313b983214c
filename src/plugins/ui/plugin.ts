import { definePlugin } from 'escapement';
import type { Game, Plugin, PluginHost } from 'escapement';
import { Button } from './button.js';
import type { ButtonOptions } from './button.js';
import { Caption } from './caption.js';
import type { CaptionOptions } from './caption.js';
import { Control } from './control.js';
import type { ControlOptions } from './control.js';
import { Dialogue } from './dialogue.js';
import type { DialogueOptions } from './dialogue.js';
import { Focus } from './focus.js';
import { List } from './list.js';
import type { ListOptions } from './list.js';
import { Mirror } from './mirror.js';
import type { Action } from './mirror.js';
import { Navigation } from './navigation.js';
import { Progress } from './progress.js';
import type { ProgressOptions } from './progress.js';
import { Registry } from './registry.js';
import { checkOptions } from '../rules.js';
import { Slider } from './slider.js';
import type { SliderOptions } from './slider.js';
import { Stack } from './stack.js';
import type { StackOptions } from './stack.js';
import { TextField } from './text-field.js';
import type { TextFieldOptions } from './text-field.js';
import { fontOf, toTheme } from './theme.js';
import type { Theme } from './theme.js';
import { Toggle } from './toggle.js';
import type { ToggleOptions } from './toggle.js';
import type { Kit, Widget } from './widget.js';

/** What `game.use(ui())` gives. Each function makes a widget, which belongs to the current scene. */
export interface Ui {
  readonly button: (options?: ButtonOptions) => Button;
  readonly toggle: (options?: ToggleOptions) => Toggle;
  readonly slider: (options?: SliderOptions) => Slider;
  readonly progress: (options?: ProgressOptions) => Progress;
  readonly textField: (options?: TextFieldOptions) => TextField;
  readonly dialogue: (options: DialogueOptions) => Dialogue;
  readonly list: (options?: ListOptions) => List;
  readonly caption: (options?: CaptionOptions) => Caption;
  readonly row: (options?: StackOptions) => Stack;
  readonly column: (options?: StackOptions) => Stack;
}

function install(game: Game, host: PluginHost, theme: Theme): Ui {
  const registry = new Registry(game, host);
  const focus = new Focus(game, host);
  const navigation = new Navigation(game, host, registry, focus);
  const kit: Kit = {
    game,
    theme,
    rules: host.rules,
    focus,
    widgetOf: (shape) => registry.find(shape.id),
    hold: (widget, value) => registry.put(widget, value),
    heldBy: (widget) => registry.heldBy(widget),
    onRefresh: () => (registry.stale = true),
  };
  const send = host.input<Action>((action) => Array.isArray(action) && navigation.hear(...action));
  const heard = { keys: 0 };
  host.onInput(({ type }) => void (type === 'keydown' && heard.keys++));
  host.overlay((element) => {
    const mirror = new Mirror(element, game, { registry, focus, navigation, heard }, send);
    return () => mirror.update();
  });
  host.inspect(() => ({ widgets: registry.active.length, focus: focus.current?.shape ?? null }));

  const work = (): void => {
    focus.closed = null;
    focus.check();
    for (const widget of registry.active) if (widget instanceof Control && widget.alive) widget.tick?.();
    navigation.run();
  };
  const arrange = (): void => {
    focus.closed = null;
    for (const widget of registry.active) if (widget instanceof Stack) widget.tick();
    focus.check();
  };
  game.system('ui:input', work, { before: 'timers' });
  game.system('ui:layout', arrange, { after: 'engine:scenes' });

  const maker =
    <Options, W extends Widget>(create: (options: Options) => W) =>
    (options = {} as Options): W => {
      const widget = create(options);
      // The engine warns of an async listener as it is given one.
      for (const given of Object.values(options as object))
        if (typeof given === 'function') widget.shape.on('drag', given).off('drag', given);
      registry.put(widget);
      widget.refresh();
      if ((widget.options as ControlOptions).focused) focus.set(widget);
      return widget;
    };
  /** A label checks its font as it is made, which would be too late: the widget has other shapes by then. */
  const lettered = <Options, W extends Widget>(call: string, create: (options: Options) => W) =>
    maker((options: Options) => {
      for (const size of [theme.size, theme.size / 2])
        game.add.checkFont(`ui.${call}, with this theme`, fontOf(theme, size));
      return create(options);
    });
  return {
    button: lettered('button', (options: ButtonOptions) => new Button(kit, options)),
    toggle: lettered('toggle', (options: ToggleOptions) => new Toggle(kit, options)),
    slider: lettered('slider', (options: SliderOptions) => new Slider(kit, options)),
    progress: lettered('progress', (options: ProgressOptions) => new Progress(kit, options)),
    textField: lettered('textField', (options: TextFieldOptions) => new TextField(kit, options)),
    dialogue: lettered('dialogue', (options: DialogueOptions) => new Dialogue(kit, options)),
    list: lettered('list', (options: ListOptions) => new List(kit, options)),
    caption: maker((options: CaptionOptions) => new Caption(kit, options)),
    row: maker((options: StackOptions) => new Stack(kit, options, true)),
    column: maker((options: StackOptions) => new Stack(kit, options, false)),
  };
}

/** The plugin. A `theme` may give any part of the look, and the rest keeps its default. */
export function ui(options: { theme?: Partial<Theme> } = {}): Plugin<Ui> {
  const theme = toTheme(
    checkOptions('ui', options, {
      theme: ['an object', (value) => typeof value === 'object' && value !== null],
    }).theme ?? {},
  );
  return definePlugin({ name: 'ui', install: (game, host) => install(game, host, theme) });
}
