import type { Howl, HowlerGlobal } from 'howler';
import type { Sound, SoundRequest } from '../game/sound.js';

interface Voice {
  readonly howl: Howl;
  readonly id: number;
  request: SoundRequest;
  held: boolean;
}

/** After a click or key, the browser takes a moment to let sound through. What is asked for meanwhile is not stale. */
const UNLOCKING_MS = 500;
const MAX_VOICES = 32;

/** Plays a game's sounds through howler. */
export class Audio {
  private readonly howls = new Map<string, Howl>();
  private readonly urls: string[] = [];
  private voices: Voice[] = [];
  private howler: HowlerGlobal | undefined = undefined;
  private readonly abort = new AbortController();
  private gestureAt = -Infinity;
  private paused = false;
  private gain = 1;

  constructor(private readonly sounds: ReadonlyMap<string, Blob>) {
    const { signal } = this.abort;
    const unlock = (): void => {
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
    for (const [name, blob] of this.sounds) {
      this.urls.push(URL.createObjectURL(blob));
      // The format only gets past howler's check: Web Audio decodes by content.
      const howl = new Howl({ src: this.urls.slice(-1), format: ['wav'] });
      howl.on(
        'end',
        (id) => (this.voices = this.voices.filter((voice) => voice.id !== id || voice.request.loop)),
      );
      this.howls.set(name, howl);
    }
    this.howler = Howler;
  }

  /** A sound that cannot be heard now is dropped, not saved up. */
  play(request: SoundRequest): void {
    const howl = this.howls.get(request.name);
    const audible =
      this.howler?.ctx?.state === 'running' || performance.now() - this.gestureAt < UNLOCKING_MS;
    if (howl?.state() !== 'loaded' || !audible || (!request.loop && this.voices.length >= MAX_VOICES)) return;
    const voice = { howl, id: howl.play(), request, held: false };
    howl.loop(request.loop, voice.id);
    this.voices.push(voice);
    this.tune(voice);
  }

  stop(name: string | undefined): void {
    this.end((voice) => name === undefined || voice.request.name === name);
  }

  /** Once a frame: makes the loops and the volume what the game's state says. */
  follow({ loops, muted, volume }: Sound['state'], running: boolean, finished: boolean): void {
    const gain = muted ? 0 : volume;
    if (gain !== this.gain) {
      this.gain = gain;
      for (const voice of this.voices) this.tune(voice);
    }
    // The last sounds of a finished game ring out.
    this.pause(!running && !finished);
    if (this.voices.length > 0)
      this.end(
        ({ request }) => request.loop && (finished || !loops.some((loop) => loop.name === request.name)),
      );
    for (const loop of running ? loops : []) {
      const voice = this.voices.find(({ request }) => request.loop && request.name === loop.name);
      if (!voice) this.play(loop);
      else if (voice.request !== loop) this.tune(Object.assign(voice, { request: loop }));
    }
  }

  destroy(): void {
    this.abort.abort();
    for (const howl of this.howls.values()) howl.unload();
    for (const url of this.urls) URL.revokeObjectURL(url);
    this.howls.clear();
    this.voices = [];
  }

  private wake(): void {
    const context = this.howler?.ctx;
    if (context && context.state !== 'running') context.resume().catch(() => undefined);
  }

  private tune({ howl, id, request }: Voice): void {
    howl.volume(request.volume * this.gain, id);
    if (howl.rate(id) !== request.rate) howl.rate(request.rate, id);
  }

  private pause(paused: boolean): void {
    if (paused === this.paused) return;
    this.paused = paused;
    for (const voice of this.voices) {
      if (paused) voice.howl.pause(voice.id);
      else if (voice.held) voice.howl.play(voice.id);
      voice.held = paused;
    }
  }

  private end(test: (voice: Voice) => boolean): void {
    for (const { howl, id } of this.voices.filter(test)) howl.stop(id);
    this.voices = this.voices.filter((voice) => !test(voice));
  }
}
