import { EscapementError } from 'escapement';
import { must } from './rules.js';

/** The element that a plugin fills with a game and more. `instead` is the call that works without a page. */
export function containerOf(call: string, element: HTMLElement | null, instead: string): HTMLElement {
  if (typeof document === 'undefined')
    throw new EscapementError(
      'invalid-state',
      `${call}: there is no page here. Use ${instead}, which needs none.`,
    );
  return must(call, 'the element', element, [
    'a container in the page, such as a <div>',
    () => element instanceof HTMLElement && !(element instanceof HTMLCanvasElement),
  ]) as HTMLElement;
}
