import type { Context, Section } from './context.js';
import { button, h, setText } from './dom.js';
import { mapStack } from './stacks.js';

export interface Problems extends Section {
  /** `anyway` does what was refused. */
  report(error: unknown, title?: string, anyway?: () => unknown): void;
  clear(): void;
}

/** Shows what stopped the loop, or else what the last action or reload threw. */
export function createProblems({ host, act, seek }: Context): Problems {
  const heading = h('strong');
  const message = h('p');
  const stack = h('pre', { tabindex: '0', 'aria-label': 'Stack' });
  const rewind = button('Rewind to just before', 'Go to the beginning of the tick that failed', () =>
    act(() => seek(host.runtime.schedule.tick)),
  );
  const dismiss = button('Dismiss', 'Hide this message', () => act(() => undefined));
  const insist = button('Open anyway', 'Play its input, and go to where the game parts from it', () => {
    const anyway = reported?.anyway;
    act(() => anyway?.());
  });
  const element = h(
    'div',
    { class: 'problem', role: 'alert', hidden: '' },
    heading,
    message,
    stack,
    h('div', { class: 'row' }, rewind, insist, dismiss),
  );
  let reported: { error: unknown; title: string; anyway?: () => unknown } | undefined;
  let stackShown = '';

  function showStack(text: string): void {
    if (text === stackShown) return;
    setText(stack, (stackShown = text).replaceAll(`${location.origin}/`, ''));
    void mapStack(text).then((mapped) => text === stackShown && setText(stack, mapped));
  }

  return {
    element,
    report: (error, title = '', anyway) => void (reported = { error, title, anyway }),
    clear: () => void (reported = undefined),
    update() {
      const failure = host.runtime.loop.error;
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
      showStack(cause instanceof Error && title !== '' ? (cause.stack ?? '') : '');
      stack.hidden = title === '';
      rewind.hidden = reported !== undefined || host.conducted;
      insist.hidden = !reported?.anyway;
      dismiss.hidden = reported === undefined;
    },
  };
}
