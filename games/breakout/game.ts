import { Collider, defineComponent, defineGame, math, Solid, Velocity } from 'escapement';

const Brick = defineComponent('Brick');
const COLORS = ['#ff6b6b', '#ff9f5a', '#f5b942', '#4fd6a0', '#5aa9ff', '#a78bfa'];

export default defineGame({
  name: 'breakout',
  background: '#10141f',
  pauseKey: 'KeyP',
  params: { speed: 400, lives: 3 },
  state: { score: 0, lives: 0, served: false, pointerX: 0 },
  setup(game) {
    const { add, input, state, params } = game;
    input.bind('serve', 'Pointer', 'Space', 'GamepadA');
    input.bind('left', 'ArrowLeft', 'GamepadLeftStickLeft');
    input.bind('right', 'ArrowRight', 'GamepadLeftStickRight');
    add.rect({ x: -40, y: 40, width: 52, height: 700, fill: '#232b40' }).with(Solid, { type: 'static' });
    add.rect({ x: 788, y: 40, width: 52, height: 700, fill: '#232b40' }).with(Solid, { type: 'static' });
    add.rect({ x: 0, y: 0, width: 800, height: 52, fill: '#232b40' }).with(Solid, { type: 'static' });
    const score = add.label({ x: 24, y: 34, font: 'bold 20px sans-serif', fill: '#e8ecf4' });
    const lives = add.label({ x: 776, y: 34, font: '20px sans-serif', align: 'right', fill: '#8b95ab' });
    const banner = add.label({ x: 400, y: 400, font: '24px sans-serif', align: 'center', fill: '#e8ecf4' });

    game.scenes.add('play', () => {
      Object.assign(state, { score: 0, lives: params.lives, served: false });
      for (let i = 0; i < 72; i++) {
        const row = Math.floor(i / 12);
        const brick = { x: 30 + (i % 12) * 62, y: 100 + row * 28, width: 58, height: 24, fill: COLORS[row] };
        add
          .rect({ ...brick, corner: 4 })
          .with(Brick)
          .with(Solid, { type: 'static' });
      }
      const paddle = add.rect({
        x: 400,
        y: 560,
        width: 110,
        height: 14,
        corner: 7,
        anchor: 'center',
        fill: '#e8ecf4',
      });
      const ball = add.circle({ radius: 8, fill: '#ffffff' }).with(Velocity).with(Solid, { restitution: 1 });
      const aim = (angle: number): void => {
        const speed = params.speed + state.score * 3;
        ball.set(Velocity, { x: speed * math.cosDeg(angle), y: -speed * math.sinDeg(angle) });
      };

      game.onCollision(ball, paddle.with(Collider), { begin: () => aim(90 - (ball.x - paddle.x)) });
      game.onCollision(ball, Brick, {
        begin(_, brick) {
          add.particles({ x: brick.x + 29, y: brick.y + 12, color: brick.fill ?? 'white', gravity: 500 });
          brick.remove();
          if (++state.score === 72) game.scenes.go('end');
        },
      });

      game.system('play', () => {
        // The pointer steers only while it moves, so that the keys can too.
        const x = input.pointer.x === state.pointerX ? paddle.x : input.pointer.x;
        state.pointerX = input.pointer.x;
        paddle.x = math.clamp(x + input.axis('left', 'right') * 600 * game.dt, 67, 733);
        if (ball.top > game.height) {
          state.served = false;
          game.camera.shake(8);
          if (--state.lives === 0) game.scenes.go('end');
        }
        if (!state.served) {
          ball.teleport(paddle.x, paddle.top - 10).set(Velocity, { x: 0, y: 0 });
          state.served = input.pressed('serve');
          if (state.served) aim(game.random.float(60, 120));
        }
        banner.text = state.served ? '' : 'Click or press Space to serve';
        score.text = `Score ${state.score}`;
        lives.text = `Balls ${state.lives}`;
      });
    });

    game.scenes.add('end', () => {
      score.text = `Score ${state.score}`;
      banner.text = `${state.lives > 0 ? 'You cleared the wall!' : 'Game over'}\nClick to play again`;
      game.system('again', () => input.pressed('serve') && game.scenes.go('play'));
    });
    game.scenes.go('play');
  },
});
