import type { Howl, HowlerGlobal } from 'howler';
import { show } from '../errors/error.js';
import type { Sound, SoundRequest } from '../kit/sound.js';

interface Voice {
  readonly howl: Howl;
  readonly id: number;
  request: SoundRequest;
  rate: number;
  paused: boolean;
}

/** After a click or key, the browser takes a moment to let sound through. What is asked for meanwhile is not stale. */
const UNLOCKING_MS = 500;
const MAX_VOICES = 32;
/** These keys do not unlock sound. */
const IDLE_KEYS = /^(Escape|Shift|Control|Alt|Meta|CapsLock)/;

/**
 * Plays a game's sounds through howler. howler is only called while its context runs: otherwise it saves calls up,
 * and makes them later, all at once and out of order.
 */
export class Audio {
  private readonly howls = new Map<string, Howl>();
  private voices: Voice[] = [];
  /** Effects that wait for the gesture that has just been made to unlock sound. */
  private waiting: { request: SoundRequest; until: number }[] = [];
  private howler: HowlerGlobal | undefined = undefined;
  private readonly abort = new AbortController();
  private gestureAt = -Infinity;
  private paused = false;
  private gain = 1;

  /** `sounds` are data URLs. howler decodes those itself, so no content security policy stands in its way. */
  constructor(private readonly sounds: ReadonlyMap<string, string>) {
    const { signal } = this.abort;
    const unlock = (event: Event): void => {
      if (event.isTrusted && !IDLE_KEYS.test((event as KeyboardEvent).key ?? ''))
        this.gestureAt = performance.now();
      this.wake();
    };
    for (const type of ['pointerdown', 'pointerup', 'keydown'])
      addEventListener(type, unlock, { signal, capture: true });
    document.addEventListener('visibilitychange', () => (document.hidden ? this.pause(true) : this.wake()), {
      signal,
    });
  }

  /** Importing howler sets globals and costs a download, so it waits until there is something to play. */
  async load(): Promise<void> {
    if (this.sounds.size === 0) return;
    const { Howl, Howler } = (await import('howler')).default;
    if (this.abort.signal.aborted) return;
    // A context that howler has put to sleep would look like one that is still locked.
    Howler.autoSuspend = false;
    for (const [name, url] of this.sounds) {
      const onloaderror = (_: number, reason: unknown): void =>
        void (
          this.abort.signal.aborted ||
          console.error(
            `Escapement: the sound ${show(name)} cannot be played (${String(reason)}). Give it in another format too.`,
          )
        );
      // The format only gets past howler's check: Web Audio decodes by content. A voice begins silent, and is then tuned.
      this.howls.set(name, new Howl({ src: [url], format: ['wav'], volume: 0, onloaderror }));
    }
    this.howler = Howler;
    this.wake();
  }

  /** An effect that cannot be heard now is dropped, not saved up. */
  play(request: SoundRequest, state: Sound['state']): void {
    const now = performance.now();
    this.setGain(state);
    if (this.isRunning()) this.begin(request);
    else if (now - this.gestureAt < UNLOCKING_MS && this.waiting.length < MAX_VOICES)
      this.waiting.push({ request, until: now + UNLOCKING_MS });
  }

  stop(name: string | undefined): void {
    this.waiting = this.waiting.filter(({ request }) => name !== undefined && request.name !== name);
    this.end((voice) => name === undefined || voice.request.name === name);
  }

  /** Once a frame: makes the loops and the volume what the game's state says. */
  follow(state: Sound['state'], running: boolean, finished: boolean): void {
    const { loops } = state;
    this.setGain(state);
    if (this.voices.length > 0)
      this.end(
        ({ request }) => request.loop && (finished || !loops.some((loop) => loop.name === request.name)),
      );
    // The last sounds of a finished game ring out.
    const paused = (!running && !finished) || document.hidden;
    if (paused) this.pause(true);
    if (!this.isRunning()) return;
    this.pause(paused);
    for (const { request, until } of this.waiting.splice(0))
      if (!paused && performance.now() < until) this.begin(request);
    for (const loop of running && !paused ? loops : []) {
      const voice = this.voices.find(({ request }) => request.loop && request.name === loop.name);
      if (!voice) this.begin(loop);
      else if (voice.request !== loop) this.tune(Object.assign(voice, { request: loop }));
    }
  }

  destroy(): void {
    this.abort.abort();
    for (const howl of this.howls.values()) howl.unload();
    this.howls.clear();
    this.voices = [];
  }

  private isRunning(): boolean {
    const { howler } = this;
    if (!howler || (howler.usingWebAudio && howler.ctx?.state !== 'running')) return false;
    // howler learns of a running context only a moment after its next play, which it holds back until then.
    return Reflect.set(howler, 'state', 'running');
  }

  private wake(): void {
    const context = this.howler?.ctx;
    if (context && context.state !== 'running') context.resume().catch(() => undefined);
  }

  private begin(request: SoundRequest): void {
    const howl = this.howls.get(request.name);
    this.forgetEnded();
    if (howl?.state() !== 'loaded' || (!request.loop && this.voices.length >= MAX_VOICES)) return;
    // With no sprite named, howler would resume a paused voice in place of starting one.
    const voice = { howl, id: howl.play('__default'), request, rate: 1, paused: false };
    if (request.loop) howl.loop(true, voice.id);
    this.voices.push(voice);
    this.tune(voice);
  }

  private setGain({ muted, volume }: Sound['state']): void {
    if (this.gain === (this.gain = muted ? 0 : volume)) return;
    for (const voice of this.voices) this.tune(voice);
  }

  /** howler's getters take an id that has ended for a value to set, so nothing is read back. */
  private tune(voice: Voice): void {
    const { howl, id, request } = voice;
    howl.volume(request.volume * this.gain, id);
    if (voice.rate !== request.rate) howl.rate((voice.rate = request.rate), id);
  }

  private pause(paused: boolean): void {
    if (paused === this.paused) return;
    this.paused = paused;
    this.forgetEnded();
    for (const voice of this.voices) {
      const { howl, id } = voice;
      if (voice.paused === paused) continue;
      voice.paused = paused;
      if (paused) howl.pause(id);
      // A loop's position can run past its end, from where howler would not play.
      else if (voice.request.loop) howl.seek(howl.seek(id) % howl.duration(), id).play(id);
      else howl.play(id);
    }
  }

  private forgetEnded(): void {
    this.voices = this.voices.filter(({ howl, id, paused }) => paused || howl.playing(id));
  }

  private end(test: (voice: Voice) => boolean): void {
    for (const { howl, id } of this.voices.filter(test)) howl.stop(id);
    this.voices = this.voices.filter((voice) => !test(voice));
  }
}
