import type { Context, Section } from './context.js';
import { button, h, setText } from './dom.js';

/** Shows what stopped the loop, or else what the last action or reload threw. */
export function createProblems({
  host,
  act,
  seek,
}: Context): Section & { report(error: unknown, title?: string): void; clear(): void } {
  const heading = h('strong');
  const message = h('p');
  const stack = h('pre', { tabindex: '0', 'aria-label': 'Stack' });
  const rewind = button('Rewind to just before', 'Go to the beginning of the tick that failed', () =>
    act(() => seek(host.engine.schedule.tick)),
  );
  const dismiss = button('Dismiss', 'Hide this message', () => act(() => undefined));
  const element = h(
    'div',
    { class: 'problem', role: 'alert', hidden: '' },
    heading,
    message,
    stack,
    h('div', { class: 'row' }, rewind, dismiss),
  );
  let reported: { error: unknown; title: string } | undefined;

  return {
    element,
    report: (error, title = '') => void (reported = { error, title }),
    clear: () => void (reported = undefined),
    update() {
      const failure = host.engine.loop.error;
      const shown =
        reported ??
        (failure && {
          error: failure,
          title: failure.system ? `${failure.system} failed in tick ${failure.tick}` : 'The game stopped',
        });
      element.hidden = !shown;
      if (!shown) return;
      const { error, title } = shown;
      const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
      const source = reported ? error : cause;
      setText(heading, title);
      setText(message, source instanceof Error ? source.message : String(source));
      setText(stack, cause instanceof Error ? (cause.stack ?? '').replaceAll(`${location.origin}/`, '') : '');
      stack.hidden = title === '';
      rewind.hidden = reported !== undefined;
      dismiss.hidden = !rewind.hidden;
    },
  };
}
