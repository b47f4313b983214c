import type { GameDefinition } from 'escapement';
import { mount } from 'escapement/browser';
import type { MountOptions } from 'escapement/browser';
import type { Entry } from './catalog.js';
import { element } from './element.js';

const GAMES = import.meta.glob<GameDefinition>('../games/*/game.ts', { import: 'default' });

export async function play(
  main: HTMLElement,
  name: string,
  entry: Entry,
  query: URLSearchParams,
): Promise<void> {
  document.title = `${entry.title} · Escapement`;
  const stage = element('div', { className: 'stage' });
  const controls = element('div', { className: 'controls' });
  document.querySelector('header')?.append(element('h1', {}, entry.title));
  const how = element('p', { className: 'how' }, entry.howToPlay);
  main.append(element('div', { className: 'screen' }, stage, controls, how));

  const definition = await GAMES[`../games/${name}/game.ts`]();
  const options = {
    seed: query.has('seed') ? Number(query.get('seed')) : undefined,
    renderer: (query.get('renderer') ?? 'auto') as MountOptions['renderer'],
  };
  const isLab = definition.plugins?.some((plugin) => plugin.name === 'lab');
  if (isLab) stage.classList.add('lab');
  else stage.style.aspectRatio = `${definition.width ?? 800} / ${definition.height ?? 600}`;
  const online = definition.plugins?.some((plugin) => plugin.name === 'multiplayer')
    ? await import('./online.js')
    : undefined;
  const room = online ? query.get('room') : null;
  if (online) controls.append(...online.createInvitation(room));
  // The devtools have the run controls and the timeline.
  const view = isLab
    ? await (await import('escapement/lab')).mountLab(definition, stage, { ...options, transport: false })
    : online && room !== null
      ? await online.enter(definition, stage, room, options.renderer)
      : await mount(definition, stage, options);
  if (!view) return;

  // The first frame is drawn; the rest of the page can follow.
  const [{ attachDevtools }, { createControls }, { showSource }] = await Promise.all([
    import('escapement/devtools'),
    import('./controls.js'),
    import('./source.js'),
  ]);
  controls.append(...createControls(view, entry.controls ?? []));
  attachDevtools(view);
  if (import.meta.hot) {
    // vite.config.ts makes each game's module send this when it is saved.
    addEventListener(
      'game-saved',
      (event) => void view.reload((event as CustomEvent<GameDefinition>).detail).catch(console.error),
    );
  }
  main.append(...(await showSource(name)));
}
