import { mount } from 'escapement/browser';
import game from './game';

// The devtools and hot reload are not in the built site.
const devtools = import.meta.env.DEV ? await import('escapement/devtools') : undefined;
const view = await mount(game, document.getElementById('game'));
devtools?.attachDevtools(view);
import.meta.hot?.accept('./game', (module) => view.reload(module?.default).catch(console.error));
