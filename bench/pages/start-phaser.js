import * as Phaser from 'phaser';

/** An empty scene of 800 by 600, whose game is stepped by the caller. */
export async function startPhaser(parent, render) {
  const scene = await new Promise((resolve) => {
    const config = { type: Phaser.WEBGL, width: 800, height: 600, banner: false, audio: { noAudio: true } };
    new Phaser.Game({
      ...config,
      parent,
      render,
      scene: {
        create() {
          resolve(this);
        },
      },
    });
  });
  scene.game.loop.stop();
  return scene;
}
