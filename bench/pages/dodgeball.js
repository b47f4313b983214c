import { mount } from '../../dist/browser/index.js';
import dodgeball from '../../games/dodgeball/game.ts';

await mount(dodgeball, document.body);
