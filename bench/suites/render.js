import { withPage } from '../browser.js';
import { costs } from '../measure.js';
import { compare } from '../rendering.js';

await withPage('bench/pages/frames.js', async (measure) => {
  for (const count of [10_000, 50_000]) {
    for (const kind of ['circles', 'polygons', 'sprites']) {
      const title = `${count.toLocaleString('en')} ${kind}`;
      const options = { scene: 'move', kind, count };
      // The peers are fastest without multisampling, which leaves their shapes jagged. Ours are always smooth.
      await compare(measure, title, options, { script: 3, whole: 1.5 }, kind === 'sprites' ? '' : ', jagged');
      if (kind === 'polygons' && count === 10_000)
        await compare(measure, title, { ...options, antialias: true }, { whole: 1.5 }, ', smooth');
    }
    const columns = await measure({ engine: 'escapement', scene: 'swarm', count });
    const particles = await measure({ engine: 'pixi', scene: 'swarm', count });
    for (const part of ['script', 'whole'])
      costs(
        `${count.toLocaleString('en')} sprites by columns: ${part === 'script' ? 'script' : 'whole frame'}`,
        columns[part],
        'ParticleContainer',
        particles[part],
      );
  }
});
