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
    start: (definition: GameDefinition, options: GameOptions, secret: string | null) => Promise<Game>,
  ): Promise<Match>;
  mount(definition: GameDefinition, options: GameOptions): Promise<View>;
}

/** These come of a wrong call, which is for its author to hear of, and leaves the page as it was. */
const MISTAKES = ['invalid-value', 'unknown-option'];

/** The code with which a room has refused a client, if that is what went wrong. */
const refusalOf = (error: unknown): unknown => (error as { cause?: { code?: unknown } } | null)?.cause?.code;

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
  { watchIfFull, ...options }: JoinOptions & { readonly watchIfFull?: boolean },
  { plugin, join, mount }: Handed,
): Promise<Match & { view: View }> {
  const notices = new Notices(element, definition);
  const seat = options.spectator ? undefined : new KeptSeat([url, options.room, definition.name]);
  const background = new Background();
  let view: View | undefined;
  let match: Match | undefined;
  let welcomed = false;

  async function start(
    online: GameDefinition,
    conditions: GameOptions,
    secret: string | null,
  ): Promise<Game> {
    welcomed = true;
    // The seat is held from now, also for a page that is closed while it loads.
    if (secret) seat?.keep(secret);
    const plugins = online.plugins?.map((each) =>
      each.name === plugin ? withPanel(each, () => match) : each,
    );
    // `mount` shows how the assets are loading.
    notices.remove();
    view = await mount({ ...online, plugins }, conditions);
    notices.cover(view.canvas);
    return view.game;
  }

  const joinWith = (more: Partial<JoinOptions>): Promise<Match> =>
    join(
      {
        ...options,
        ...more,
        WebSocket: background.listening(options.WebSocket),
        onProgress(fraction) {
          notices.progress(fraction);
          options.onProgress?.(fraction);
        },
      },
      start,
    );

  /** Gives nothing if the room turns it away with one of these codes. */
  const attempt = (more: Partial<JoinOptions>, codes: readonly unknown[]): Promise<Match | undefined> =>
    joinWith(more).catch((error: unknown) => {
      if (welcomed || !codes.includes(refusalOf(error))) throw error;
      return undefined;
    });

  async function regain(): Promise<Match | undefined> {
    for (let secret; (secret = await seat?.claim()); seat?.forget()) {
      // A seat is held only for a while. One who comes back later joins as someone new.
      const regained = await attempt({ secret }, ['secret', 'gone']);
      if (regained) return regained;
    }
    return undefined;
  }

  try {
    if (options.secret === undefined) match = await regain();
    match ??= await attempt({}, watchIfFull && !options.spectator ? ['full'] : []);
    match ??= await joinWith({ spectator: true });
  } catch (error) {
    if (welcomed) seat?.forget();
    else seat?.release();
    view?.destroy();
    if (error instanceof Error && error.message.startsWith('joinRoom:'))
      error.message = error.message.replace('joinRoom', 'mountRoom');
    if (options.signal?.aborted || MISTAKES.includes((error as EscapementError)?.code)) notices.remove();
    else notices.failed(error);
    throw error;
  }

  const joined = Object.assign(match, { view: view as View });
  const { signal } = joined.view;
  joined.onStatus((status) => status === 'closed' && (joined.error ? seat?.release() : seat?.forget()));
  background.run(joined.game, signal);
  notices.follow(joined, joined.player === null && !options.spectator);
  signal.addEventListener('abort', () => {
    joined.close();
    seat?.forget();
  });
  return joined;
}
