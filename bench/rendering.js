import { faster } from './measure.js';

const PARTS = { script: 'script', mean: 'script, mean', whole: 'whole frame' };

/** Prints a row for each part of a scene's frame in `targets`, beside whichever peer is the faster at that part. */
export async function compare(measure, title, options, targets, note = '') {
  const ours = await measure({ ...options, engine: 'escapement' });
  const peers = {
    PixiJS: await measure({ ...options, engine: 'pixi' }),
    Phaser: await measure({ ...options, engine: 'phaser' }),
  };
  for (const [part, least] of Object.entries(targets)) {
    const best = peers.PixiJS[part] < peers.Phaser[part] ? 'PixiJS' : 'Phaser';
    faster(`${title}: ${PARTS[part]}`, ours[part], best + note, peers[best][part], least);
  }
}
