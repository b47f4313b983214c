import { EscapementError } from 'escapement';
import type { GameDefinition } from 'escapement';
import type { MountOptions, View } from 'escapement/browser';
import { mountRoom } from 'escapement/net';
import { element } from './element.js';

/** Only the dev server has rooms. */
const HAS_ROOMS = import.meta.env.DEV;
const NO_ROOMS =
  'Playing online needs a server for its rooms, and this copy of the gallery has none. Run “npm start”, or “escapement serve” for a game of your own.';

function linkTo(room: string | null): string {
  const url = new URL(location.href);
  url.searchParams.delete('seed');
  if (room === null) url.searchParams.delete('room');
  else url.searchParams.set('room', room);
  return url.href;
}

/** Knowing its name is all that it takes to enter a room, so the name must be hard to guess. */
const newRoom = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join('');

const group = (...buttons: HTMLElement[]): HTMLElement => element('div', { className: 'group' }, ...buttons);

/** Offline, the button that starts a match. In a room, its link. */
export function createInvitation(room: string | null): HTMLElement[] {
  const note = element('span', { role: 'status' });
  if (room === null || !HAS_ROOMS) {
    const start = (): void =>
      HAS_ROOMS ? location.assign(linkTo(newRoom())) : void (note.textContent = NO_ROOMS);
    return [group(element('button', { onclick: start }, 'Play online')), note];
  }
  const link = element('input', { className: 'link', readOnly: true, value: linkTo(room) });
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(link.value);
      note.textContent = 'Copied.';
      // Or Space would press this button again, in place of reaching the game.
      document.querySelector('canvas')?.focus({ preventScroll: true });
    } catch {
      link.select();
      note.textContent = 'Copy it from the box.';
    }
  }
  const leave = (): void => {
    dispatchEvent(new Event('leave-room'));
    location.assign(linkTo(null));
  };
  return [
    element('label', {}, 'Link to share ', link),
    group(element('button', { onclick: copy }, 'Copy'), element('button', { onclick: leave }, 'Leave')),
    note,
  ];
}

/** Gives nothing if the room cannot be joined, in which case the stage says why. */
export async function enter(
  definition: GameDefinition,
  stage: HTMLElement,
  room: string,
  renderer: MountOptions['renderer'],
): Promise<View | undefined> {
  if (!HAS_ROOMS) throw new Error(NO_ROOMS);
  try {
    const match = await mountRoom(definition, stage, '/escapement-rooms', {
      room,
      renderer,
      watchIfFull: true,
    });
    addEventListener('leave-room', () => match.view.destroy());
    return Object.assign(window, { match }).match.view;
  } catch (error) {
    if (error instanceof EscapementError && error.code === 'connection-failed') return undefined;
    throw error;
  }
}
