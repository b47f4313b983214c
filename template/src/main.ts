import { mount } from 'escapement/browser';
import game from './game';

const view = await mount(game, document.getElementById('game'));

// Neither of these is in the built site.
if (import.meta.env.DEV) {
  const { attachDevtools } = await import('escapement/devtools');
  attachDevtools(view);
}
import.meta.hot?.accept('./game', (module) => view.reload(module?.default).catch(console.error));
