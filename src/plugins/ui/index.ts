/**
 * Widgets for menus and displays, which work by mouse, touch, keyboard, gamepad and screen reader.
 * @module escapement/ui
 */
export { ui } from './plugin.js';

export type { Button, ButtonOptions } from './button.js';
export type { Caption, CaptionOptions } from './caption.js';
export type { Control, ControlOptions } from './control.js';
export type { Dialogue, DialogueOptions } from './dialogue.js';
export type { List, ListOptions } from './list.js';
export type { ListItem } from './list-content.js';
export type { Ui } from './plugin.js';
export type { Progress, ProgressOptions } from './progress.js';
export type { Slider, SliderOptions } from './slider.js';
export type { Stack, StackOptions } from './stack.js';
export type { TextField, TextFieldOptions } from './text-field.js';
export type { Theme } from './theme.js';
export type { Toggle, ToggleOptions } from './toggle.js';
export type { Widget, WidgetOptions } from './widget.js';
