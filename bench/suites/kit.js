import { withPage } from '../browser.js';
import { costs, faster } from '../measure.js';

await withPage('bench/pages/kit.js', async (measure) => {
  const ours = await measure({ scene: 'labels', count: 1000 });
  const pixi = await measure({ engine: 'pixi', scene: 'labels', count: 1000 });
  faster('1,000 wrapped labels: make', ours.made, 'PixiJS', pixi.made);
  faster('1,000 wrapped labels: a frame', ours.frame, 'PixiJS', pixi.frame);
  costs(
    '1,000 wrapped labels: a frame',
    ours.frame,
    '20',
    (await measure({ scene: 'labels', count: 20 })).frame,
    2,
  );
  for (const [scene, what, count] of [
    ['list', 'A list of 100,000 rows', 100_000],
    ['column', 'A column of 1,000 buttons', 1000],
  ]) {
    const [many, few] = [await measure({ scene, count }), await measure({ scene, count: 25 })];
    costs(`${what}: a frame`, many.frame, '25', few.frame, scene === 'list' ? 2 : undefined);
  }
  const sorted = { scene: 'sorted', count: 5000 };
  faster(
    '5,000 moving shapes sorted by y: a frame',
    (await measure(sorted)).frame,
    'PixiJS',
    (await measure({ ...sorted, engine: 'pixi' })).frame,
  );
});
