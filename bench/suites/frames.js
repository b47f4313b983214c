import { withPage } from '../browser.js';
import { costs } from '../measure.js';
import { compare } from '../rendering.js';

const CHANGES = {
  tint: ['all change colour', 2],
  opacity: ['all change opacity', 2],
  scale: ['all change scale', 2],
  frame: ['all move, and a fifth change frame', 2],
  groups: ['1,000 groups move and turn', 2],
  churn: ['all move, and 25 are replaced', 2],
  zoom: ['the camera zooms', 1],
  pan: ['the camera pans', 1],
  turn: ['the camera turns', 1],
};

await withPage('bench/pages/frames.js', async (measure) => {
  const all = { script: undefined, mean: undefined, whole: undefined };
  await compare(measure, 'A mixed scene', { scene: 'mixed' }, all);
  for (const kind of ['sprites', 'circles', 'polygons']) {
    for (const [scene, [what, script]] of Object.entries(CHANGES)) {
      if (scene === 'frame' && kind !== 'sprites') continue;
      // Polygons are made again now and then as their size changes, which a median would hide.
      const uneven = kind === 'polygons' && (scene === 'scale' || scene === 'zoom');
      const targets = uneven ? { script, mean: script } : { script };
      await compare(measure, `5,000 ${kind}, ${what}`, { scene, kind, count: 5000 }, targets);
    }
  }
  const rest = (count) => measure({ engine: 'escapement', scene: 'rest', kind: 'sprites', count });
  costs('50,000 sprites at rest: script', (await rest(50_000)).script, '5,000', (await rest(5000)).script, 2);
});
