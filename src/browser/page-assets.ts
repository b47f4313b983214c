import { Audio } from './audio.js';
import type { Loaded } from './loader.js';

/** A game's loaded assets, and what they put in the page: its fonts, and the player of its sounds. */
export class PageAssets {
  audio: Audio;

  constructor(
    public loaded: Loaded,
    private readonly signal: AbortSignal,
  ) {
    this.audio = new Audio(loaded.sounds);
    for (const face of loaded.fonts) document.fonts.add(face);
  }

  /** Waits a frame, so that the first picture does not wait for sound. */
  loadAudio(): void {
    const { audio, signal } = this;
    requestAnimationFrame(() => {
      if (signal.aborted) return;
      audio
        .load()
        .catch((error: unknown) =>
          console.error('Escapement: sound is off, because howler did not load.', error),
        );
    });
  }

  /** Takes the assets of reloaded code, whose fonts are in the page already. */
  swap(loaded: Loaded): void {
    this.destroy();
    this.loaded = loaded;
    this.audio = new Audio(loaded.sounds);
    this.loadAudio();
  }

  destroy(): void {
    this.audio.destroy();
    for (const face of this.loaded.fonts) document.fonts.delete(face);
  }
}
