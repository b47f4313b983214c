// Times one frame of a scene at 800 by 600. Each engine is driven through its ordinary objects: see engines.js.
import { ENGINES } from './engines.js';
import { SCENES } from './scenes.js';
import { timeFrames } from './time-frames.js';

window.measure = async (options) =>
  timeFrames(await ENGINES[options.engine](options, (api) => SCENES[options.scene](api, options)));
