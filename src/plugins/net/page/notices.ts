import type { GameDefinition } from 'escapement';
import type { Match } from '../join.js';
import { make, saveFile } from './dom.js';
import { STYLES } from './styles.js';

const TAG = 'escapement-room';

type Tone = 'waiting' | 'warning' | 'ended';

/** An error's message, without the name of the call, which means nothing to a player. */
function reasonOf(error: unknown): string {
  const text = (error instanceof Error ? error.message : String(error)).replace(/^\w+Room: /, '');
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Tells the player how the connection stands: in the game's place until there is one, and then over it. */
export class Notices {
  private readonly root = document.createElement(TAG);
  private readonly shadow = this.root.attachShadow({ mode: 'open' });
  private readonly bar = make('progress', { ariaLabel: 'Progress' });
  private dismissed = false;
  private seatless = false;

  constructor(
    private readonly container: HTMLElement,
    private readonly definition: GameDefinition,
  ) {
    this.shadow.adoptedStyleSheets = [new CSSStyleSheet()];
    this.shadow.adoptedStyleSheets[0].replaceSync(STYLES);
    container.querySelector(`:scope > ${TAG}[data-failed]`)?.remove();
    this.standAlone();
    this.show('veil', 'waiting', 'Joining the room', '', this.bar);
  }

  /** It goes beside the canvas, so that it is seen in full screen too. */
  cover(canvas: HTMLElement): void {
    this.root.dataset.place = 'over';
    this.root.style.aspectRatio = '';
    canvas.after(this.root);
    this.show('veil', 'waiting', 'Catching up with the match', '', this.bar);
  }

  progress(fraction: number): void {
    this.bar.value = fraction;
  }

  failed(error: unknown): void {
    this.root.dataset.failed = '';
    this.standAlone();
    this.show('veil', 'ended', 'Could not join the room', reasonOf(error));
  }

  /** `seatless` is for one who came to play, and has to watch. */
  follow(match: Match, seatless: boolean): void {
    this.seatless = seatless;
    match.onStatus(() => this.tell(match));
    match.onDesync(() => this.tell(match));
    this.tell(match);
  }

  remove(): void {
    this.root.remove();
  }

  private tell(match: Match): void {
    const { status, error, desync } = match;
    const save = (): void => saveFile(`${this.definition.name}.replay.json`, match.exportReplay());
    const download = make('button', { type: 'button', onclick: save }, 'Download the replay');
    const parted = desync === null ? '' : `The players' games differ at tick ${desync}.`;
    if (status === 'closed') {
      const title = error ? 'Disconnected' : 'You have left the room';
      this.show('veil', 'ended', title, `${error ? reasonOf(error) : ''} ${parted}`.trim(), download);
    } else if (status === 'reconnecting')
      this.show('edge', 'warning', 'Reconnecting…', 'The match goes on, and you will catch up with it.');
    else if (parted && !this.dismissed) {
      const onclick = (): void => {
        this.dismissed = true;
        this.tell(match);
      };
      const dismiss = make('button', { type: 'button', onclick }, 'Dismiss');
      const text = `${parted} The replay can show the game's author why.`;
      this.show('edge', 'ended', 'Out of sync', text, download, dismiss);
    } else if (this.seatless) this.show('tag', 'waiting', 'You are watching', 'Every seat was taken.');
    else this.shadow.replaceChildren();
  }

  private standAlone(): void {
    const { width = 800, height = 600 } = this.definition;
    this.root.dataset.place = 'alone';
    this.root.style.aspectRatio = `${width} / ${height}`;
    this.container.append(this.root);
  }

  /** A `veil` dims the whole stage, an `edge` leaves it to be played on, and a `tag` is small enough to stay. */
  private show(
    layout: 'veil' | 'edge' | 'tag',
    tone: Tone,
    title: string,
    text: string,
    ...more: Node[]
  ): void {
    const card = make(
      'div',
      { className: `card ${tone}`, role: tone === 'ended' ? 'alert' : 'status' },
      make('h2', {}, title),
      make('p', { hidden: !text }, text),
      ...more,
    );
    this.shadow.replaceChildren(make('div', { className: layout }, card));
  }
}
