import { withPage } from '../browser.js';
import { costs, faster } from '../measure.js';

await withPage('bench/pages/render.js', async (measure) => {
  for (const count of [10_000, 50_000]) {
    for (const kind of ['circles', 'polygons', 'sprites']) {
      const title = `${count.toLocaleString('en')} ${kind}`;
      const ours = await measure({ engine: 'escapement', kind, count });
      async function compare(antialias, note, targets) {
        const peers = {
          PixiJS: await measure({ engine: 'pixi', kind, count, antialias }),
          Phaser: await measure({ engine: 'phaser', kind, count, antialias }),
        };
        for (const [part, least] of Object.entries(targets)) {
          const best = peers.PixiJS[part] < peers.Phaser[part] ? 'PixiJS' : 'Phaser';
          faster(
            `${title}: ${part === 'script' ? 'script' : 'whole frame'}`,
            ours[part],
            best + note,
            peers[best][part],
            least,
          );
        }
      }
      // The peers are fastest without multisampling, which leaves their shapes jagged. Ours are always smooth.
      await compare(false, kind === 'sprites' ? '' : ', jagged', { script: 3, whole: 1.5 });
      if (kind !== 'sprites' && count === 10_000) await compare(true, ', smooth', { whole: 1.5 });
    }
    const columns = await measure({ engine: 'escapement', kind: 'sprites', count, columns: true });
    const particles = await measure({ engine: 'pixi', kind: 'sprites', count, particles: true });
    for (const part of ['script', 'whole'])
      costs(
        `${count.toLocaleString('en')} sprites by columns: ${part === 'script' ? 'script' : 'whole frame'}`,
        columns[part],
        'ParticleContainer',
        particles[part],
      );
  }
});
