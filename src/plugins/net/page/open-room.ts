// The root of all that is fetched on demand. From outside this folder, it and its imports take only types.
import type { EscapementError, Game, GameDefinition, GameOptions, Plugin } from 'escapement';
import type { View } from 'escapement/browser';
import type { JoinOptions, Match } from '../join.js';
import { Background } from './background.js';
import { KeptSeat } from './kept-seat.js';
import { Notices } from './notices.js';
import { fillPanel } from './panel.js';

/** What this chunk may not import. */
interface Handed {
  readonly plugin: string;
  join(
    options: JoinOptions,
    start: (definition: GameDefinition, options: GameOptions) => Promise<Game>,
  ): Promise<Match>;
  mount(definition: GameDefinition, options: GameOptions): Promise<View>;
}

/** These come of a wrong call, which is for its author to hear of, and leaves the page as it was. */
const MISTAKES = ['invalid-value', 'unknown-option'];

/** The tab joins the plugin that is there, since one more would be named in the match's replay. */
const withPanel = (plugin: Plugin, current: () => Match | undefined): Plugin => ({
  ...plugin,
  install(game, host, loaded) {
    host.panel('Network', (element) => fillPanel(element, current));
    return plugin.install(game, host, loaded);
  },
});

export async function openRoom(
  definition: GameDefinition,
  element: HTMLElement,
  url: string,
  options: JoinOptions,
  { plugin, join, mount }: Handed,
): Promise<Match & { view: View }> {
  const notices = new Notices(element, definition);
  const seat = options.spectator ? undefined : new KeptSeat([url, options.room, definition.name]);
  const background = new Background();
  let view: View | undefined;
  let match: Match | undefined;

  async function start(online: GameDefinition, conditions: GameOptions): Promise<Game> {
    const plugins = online.plugins?.map((each) =>
      each.name === plugin ? withPanel(each, () => match) : each,
    );
    // `mount` shows how the assets are loading.
    notices.remove();
    view = await mount({ ...online, plugins }, conditions);
    notices.cover(view.canvas);
    return view.game;
  }

  const joinWith = (secret: string | undefined): Promise<Match> =>
    join(
      {
        ...options,
        secret,
        WebSocket: background.listening(options.WebSocket),
        onProgress(fraction) {
          notices.progress(fraction);
          options.onProgress?.(fraction);
        },
      },
      start,
    );

  try {
    const kept = options.secret === undefined ? seat?.secret : undefined;
    match = await joinWith(kept ?? options.secret).catch((error: unknown) => {
      // A seat is held only for a while. One who comes back later joins as someone new.
      if (kept && !view && /secret/.test(String(error))) return joinWith(undefined);
      throw error;
    });
  } catch (error) {
    view?.destroy();
    if (error instanceof Error && error.message.startsWith('joinRoom:'))
      error.message = error.message.replace('joinRoom', 'mountRoom');
    if (options.signal?.aborted || MISTAKES.includes((error as EscapementError)?.code)) notices.remove();
    else notices.failed(error);
    throw error;
  }

  const joined = Object.assign(match, { view: view as View });
  const { signal } = joined.view;
  seat?.keep(joined, signal);
  background.run(joined.game, signal);
  notices.follow(joined);
  signal.addEventListener('abort', () => joined.close());
  return joined;
}
