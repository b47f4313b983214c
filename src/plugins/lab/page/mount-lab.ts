import { EscapementError } from 'escapement';
import type { GameDefinition } from 'escapement';
import { mount } from 'escapement/browser';
import type { MountOptions, View } from 'escapement/browser';
import { containerOf } from '../../container.js';
import { BOOLEAN, must, OBJECT } from '../../rules.js';

/** The options of `mount`, where `history` is on by default, and one more. */
export interface MountLabOptions<Params extends object = object> extends MountOptions<Params> {
  /** `false` leaves out Start, Stop, Step and the timeline, for a page that has the devtools' own. */
  transport?: boolean;
}

/** Puts a game in `element` with its controls, a timeline, its plots and a CSV download. Destroying the view removes it all. */
export async function mountLab<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  element: HTMLElement | null,
  options: MountLabOptions<NoInfer<Params>> = {},
): Promise<View<State, Params, ImageName, SoundName>> {
  const call = 'mountLab';
  const container = containerOf(call, element, 'createGame');
  const { transport = true, history = true, ...rest } = must(call, 'the options', options, OBJECT);
  must(call, 'transport', transport, BOOLEAN);
  const { plugins } = must(call, 'the definition', definition, OBJECT);
  if (!Array.isArray(plugins) || !plugins.some((plugin) => plugin?.name === 'lab'))
    throw new EscapementError(
      'invalid-value',
      `${call}: the game has no laboratory. Add \`plugins: [lab()]\` to its definition.`,
    );
  // The page's code is handed `mount`. If it imported from the chunk that awaits this, each would wait for the other.
  const { openPage } = await import('./page.js');
  return openPage(container, transport, (stage) => mount(definition, stage, { ...rest, history }));
}
