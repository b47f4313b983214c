import { createGame, definePlugin, EscapementError, loadGame } from 'escapement';
import type { Game, GameDefinition, GameOptions } from 'escapement';
import { must } from '../rules.js';
import type { Rule } from '../rules.js';
import { failure } from './session/connection.js';
import type { JoinOptions, Match } from './session/match.js';
import { CALL, checkJoin, helloFor, multiplayerOf } from './session/options.js';
import { Session } from './session/session.js';
import { webSocketTransport } from './session/transport.js';
import type { Transport } from './session/transport.js';

export type { JoinOptions, Match };

const DELAY: Rule = [
  'from 0 to 2000 milliseconds',
  (value) => typeof value === 'number' && value >= 0 && value <= 2000,
];

function transportFor(url: string, { WebSocket = globalThis.WebSocket }: JoinOptions): Transport {
  if (WebSocket) return webSocketTransport(WebSocket, url);
  throw new EscapementError(
    'invalid-value',
    `${CALL}: there is no WebSocket here. Pass one as the option WebSocket, such as that of the package "ws".`,
  );
}

/** Lets messages arrive, and the page draw. */
const pause = (): Promise<void> =>
  new Promise((resolve) => {
    const { setImmediate } = globalThis as { setImmediate?: (run: () => void) => void };
    if (setImmediate) setImmediate(resolve);
    else globalThis.setTimeout(resolve);
  });

/** Waits for news from the room to make something so. It throws if the match closes first. */
async function until(session: Session, holds: () => boolean): Promise<void> {
  for (;;) {
    if (session.status === 'closed')
      throw session.error ?? failure('the game was disposed of while joining.');
    if (holds()) return;
    await new Promise<void>((resolve) => (session.onNews = resolve));
  }
}

/** The definition, with its players conducted by a session. */
function conducted(definition: GameDefinition, session: Session): GameDefinition {
  const plugin = multiplayerOf(definition);
  const online = definePlugin({
    name: plugin.name,
    install(game, host) {
      session.attach(game, host);
      return plugin.install(game, host, undefined);
    },
  });
  return { ...definition, plugins: definition.plugins!.map((each) => (each === plugin ? online : each)) };
}

async function catchUp(session: Session, game: Game, { onProgress }: JoinOptions): Promise<void> {
  const { tick } = session.welcome;
  while (game.tick < tick) {
    onProgress?.(game.tick / tick);
    await until(session, () => session.ledger.sealed > game.tick);
    session.catchUp(tick);
    if (game.tick < tick) await pause();
  }
  await until(session, () => true);
  onProgress?.(1);
}

function matchOf(session: Session, game: Game): Match {
  const { connection, timeline, clock, welcome } = session;
  return {
    game,
    player: welcome.player,
    secret: welcome.secret,
    get confirmedTick() {
      return timeline.confirmed;
    },
    get status() {
      return session.status;
    },
    get error() {
      return session.error;
    },
    get desync() {
      return session.desync;
    },
    get stats() {
      return {
        roundTrip: Math.round(clock.roundTrip),
        rollbacks: timeline.rollbacks,
        rerunTicks: timeline.rerunTicks,
        inputDelay: clock.inputDelay,
        reconnections: session.reconnections,
        bytesSent: connection.bytesSent,
      };
    },
    get addedDelay() {
      return connection.addedDelay;
    },
    set addedDelay(ms) {
      connection.addedDelay = must('match.addedDelay', 'the delay', ms, DELAY);
    },
    onDesync: (listener) => session.desyncs.add('match.onDesync', listener),
    onStatus: (listener) => session.statuses.add('match.onStatus', listener),
    exportReplay: () => game.exportReplay(),
    close: () => session.close(),
  };
}

/** Joins a room. `start` makes the game, in a page or not, and is told the seat's secret. */
export async function join(
  given: GameDefinition,
  url: string,
  options: JoinOptions,
  start: (definition: GameDefinition, options: GameOptions, secret: string | null) => Game | Promise<Game>,
): Promise<Match> {
  const address = checkJoin(url, options);
  const definition = await loadGame(given);
  const hello = helloFor(definition, options);
  // An error may be shown or logged, so it leaves out the parts of an address that can hold a secret.
  const session = new Session(transportFor(address, options), address.replace(/[^/]*@|\?.*/g, ''), hello);
  const abort = (): void => session.close(failure('it was called off by its signal.'));
  let game: Game | undefined;
  try {
    options.signal?.addEventListener('abort', abort);
    if (options.signal?.aborted) abort();
    else session.connection.start();
    await until(session, () => session.welcome !== undefined);
    const { seed, params, secret } = session.welcome;
    game = await start(conducted(definition, session), { seed, params, saved: {} }, secret);
    await until(session, () => true);
    session.begin();
    await catchUp(session, game, options);
    session.getReady();
    await until(session, () => session.stage === 'seated');
    return matchOf(session, game);
  } catch (error) {
    session.close();
    game?.dispose();
    throw error;
  } finally {
    session.onNews = undefined;
    options.signal?.removeEventListener('abort', abort);
  }
}

/** Joins a room with no page, and resolves once the game has caught up with it. */
export function joinRoom<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  url: string,
  options: JoinOptions,
): Promise<Match<Game<State, Params, ImageName, SoundName>>> {
  return join(definition, url, options, (online, conditions) => createGame(online, conditions)) as Promise<
    Match<Game<State, Params, ImageName, SoundName>>
  >;
}
