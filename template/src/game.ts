import { Collider, defineComponent, defineGame, math, Velocity } from 'escapement';

export const Drop = defineComponent('Drop');

export default defineGame({
  name: 'my-game',
  background: '#10141f',
  params: { dropEvery: 700, fallSpeed: 220 },
  state: { score: 0 },
  setup(game) {
    const basket = game.add.rect({
      x: 400,
      y: 560,
      width: 120,
      height: 18,
      corner: 9,
      anchor: 'center',
      fill: '#f5b942',
    });
    const score = game.add.label({
      x: 20,
      y: 38,
      text: 'Catch the drops',
      font: 'bold 24px sans-serif',
      fill: 'white',
    });

    game.every(game.params.dropEvery, () => {
      const drop = game.add.circle({ x: game.random.int(40, 760), y: -12, radius: 12, fill: '#5aa9ff' });
      drop.with(Drop).with(Collider).with(Velocity, { y: game.params.fallSpeed });
    });

    game.system('steer', () => {
      basket.x = math.clamp(game.input.pointer.x, 60, 740);
      for (const drop of game.shapes(Drop)) if (drop.top > game.height) drop.remove();
    });

    game.onCollision(basket.with(Collider), Drop, {
      begin(_, drop) {
        game.add.particles({ x: drop.x, y: drop.y, color: '#5aa9ff' });
        drop.remove();
        score.text = `Score ${++game.state.score}`;
      },
    });
  },
});
