import { withPage } from '../browser.js';
import { costs } from '../measure.js';

await withPage(
  'bench/pages/devtools.js',
  async (measure) => {
    for (const tab of ['Profiler', 'Inspector']) {
      const { panel, frame } = await measure({ tab });
      costs(`The panel in swarm, per frame: ${tab}`, panel, 'a frame', frame, 0.1);
    }
  },
  { production: false },
);
