import { defineComponent, defineGame } from 'escapement';

const Ball = defineComponent('Ball');

export default defineGame({
  name: 'ball-launcher',
  width: 800,
  height: 450,
  background: '#10141f',
  params: { size: 25, speed: 240, cooldown: 300 },
  setup(game) {
    const { size, speed, cooldown } = game.params;
    const { pointer } = game.input;
    const reloading = game.timer({ delay: cooldown, repeats: false });
    game.add.label({ x: 400, y: 425, text: 'Click to launch a ball', align: 'center', fill: '#8b95ab' });

    game.system('launch', () => {
      if (!pointer.pressed || reloading.running) return;
      game.add.circle({ x: size / 2, y: pointer.y, radius: size / 2, fill: '#ff6b6b' }).with(Ball);
      reloading.start();
    });

    game.system('fly', () => {
      for (const ball of game.shapes(Ball)) {
        ball.move(speed * game.dt, 0);
        if (ball.left > game.width) ball.remove();
      }
    });
  },
});
