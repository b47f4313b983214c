/** Fills the screen with a game's frame. Browsers allow that only just after a click or a key, so a refused wish waits for the next. */
export class Fullscreen {
  private waiting = false;

  constructor(
    private readonly frame: HTMLElement,
    signal: AbortSignal,
  ) {
    for (const type of ['pointerup', 'keyup'])
      frame.addEventListener(type, () => this.waiting && this.enter(false), { signal });
  }

  get on(): boolean {
    return document.fullscreenEnabled === true && this.frame.matches(':fullscreen');
  }

  ask(full: boolean): void {
    this.waiting = false;
    if (full && !this.on) this.enter(true);
    else if (!full && this.on) document.exitFullscreen().catch(() => undefined);
  }

  private enter(retry: boolean): void {
    this.waiting = false;
    // An iPhone has no fullscreen, and a frame may be denied it.
    if (document.fullscreenEnabled) this.frame.requestFullscreen().catch(() => (this.waiting = retry));
  }
}
