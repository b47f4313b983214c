import type { Game } from 'escapement';
import type { JoinOptions } from '../join.js';

const STEP_MS = 250;

/** Runs a match while its tab is hidden and gets no frames, so that it keeps its seat and has little to catch up on. */
export class Background {
  private game: Game | undefined;
  private last = 0;

  /** A browser may slow a hidden tab's timers to one a minute, but it delivers messages at once, so they wake us too. */
  listening(given: JoinOptions['WebSocket']): JoinOptions['WebSocket'] {
    const wake = (): void => this.wake();
    return new Proxy(given ?? WebSocket, {
      construct(Socket, values) {
        const socket = Reflect.construct(Socket, values) as Partial<EventTarget>;
        socket.addEventListener?.('message', wake);
        return socket;
      },
    });
  }

  run(game: Game, signal: AbortSignal): void {
    this.game = game;
    const begin = (): void => void (this.last = performance.now());
    begin();
    document.addEventListener('visibilitychange', begin, { signal });
    const timer = setInterval(() => this.wake(), STEP_MS);
    signal.addEventListener('abort', () => {
      clearInterval(timer);
      this.game = undefined;
    });
  }

  private wake(): void {
    const ms = performance.now() - this.last;
    if (!this.game || !document.hidden || ms < STEP_MS / 2) return;
    this.last += ms;
    try {
      this.game.loop.advance(ms);
    } catch (error) {
      console.error(error);
    }
  }
}
