import {
  Acceleration,
  Collider,
  defineComponent,
  defineGame,
  Drag,
  Emitter,
  math,
  Spin,
  Velocity,
} from 'escapement';
import type { Shape } from 'escapement';

const Rock = defineComponent('Rock', { size: 'u8' });
const Bullet = defineComponent('Bullet');
const Wraps = defineComponent('Wraps');
const [ROCKS, PLAYER] = [1, 2];
const [INK, MUTED, GOLD] = ['#e8ecf4', '#8b95ab', '#f5b942'];

const heading = (angle: number, speed: number): { x: number; y: number } => ({
  x: speed * math.cosDeg(angle),
  y: -speed * math.sinDeg(angle),
});

export default defineGame({
  name: 'asteroids',
  background: '#0b0e17',
  pauseKey: 'KeyP',
  params: { lives: 3, bulletSpeed: 1400 },
  state: { score: 0, lives: 0, wave: 0 },
  setup(game) {
    const { add, input, random, state, width, height } = game;
    input.bind('left', 'ArrowLeft', 'KeyA', 'GamepadLeftStickLeft');
    input.bind('right', 'ArrowRight', 'KeyD', 'GamepadLeftStickRight');
    input.bind('thrust', 'ArrowUp', 'KeyW', 'GamepadRT');
    input.bind('fire', 'Space', 'Pointer', 'GamepadA');
    for (let i = 0; i < 90; i++) {
      add.circle({
        x: random.float(0, width),
        y: random.float(0, height),
        radius: random.float(0.5, 1.3),
        fill: INK,
        opacity: random.float(0.2, 0.7),
      });
    }
    const status = add.label({ x: 20, y: 34, font: 'bold 18px monospace', fill: INK, fixed: true });

    function addRock(x: number, y: number, size: number): void {
      // Every third corner is pulled in, which makes the rock concave.
      const points = Array.from({ length: 12 }, (_, i) =>
        heading(i * 30, size * 17 * (i % 3 === 0 ? random.float(0.5, 0.8) : random.float(0.9, 1.1))),
      );
      add
        .polygon({ x, y, points, fill: '#1c2335', stroke: '#9aa7c7', lineWidth: 2 })
        .with(Rock, { size })
        .with(Wraps)
        .with(Velocity, heading(random.float(0, 360), random.float(90, 150) / size))
        .with(Spin, { rate: random.float(-50, 50) })
        .with(Collider, { layer: ROCKS, mask: PLAYER });
    }

    function shatter(rock: Shape): void {
      const { size } = rock.get(Rock);
      add.particles({ x: rock.x, y: rock.y, burst: size * 12, color: '#9aa7c7', size: 4, speed: 160 });
      if (size > 1) for (let i = 0; i < 2; i++) addRock(rock.x, rock.y, size - 1);
      rock.remove();
    }

    game.scenes.add('play', () => {
      Object.assign(state, { score: 0, lives: game.params.lives, wave: 0 });
      const exhaust = add
        .group({ x: -10 })
        .with(Emitter, { spread: 30, life: 350, speed: 200, color: GOLD, endColor: '#ff6b6b' });
      const hull = add.polygon({
        points: [18, 0, -12, 12, -6, 0, -12, -12],
        fill: '#16324f',
        stroke: '#5aa9ff',
        lineWidth: 2,
      });
      const ship = add.group({ x: width / 2, y: height / 2, angle: 90 }).add(exhaust, hull);
      ship
        .with(Wraps)
        .with(Acceleration)
        .with(Drag, { rate: 0.6 })
        .with(Collider, { layer: PLAYER, mask: ROCKS });
      const reloading = game.timer({ delay: 160, repeats: false });
      const shielded = game.timer({ delay: 2000, repeats: false }).start();

      game.system('steer', () => {
        if (input.pointer.down)
          ship.angle = math.atan2Deg(ship.y - input.pointer.y, input.pointer.x - ship.x);
        ship.rotate(input.axis('right', 'left') * 260 * game.dt);
        ship.set(Acceleration, heading(ship.angle, input.value('thrust') * 380));
        ship.opacity = shielded.running ? 0.45 : 1;
        exhaust.set(Emitter, { rate: input.value('thrust') * 120, direction: ship.angle + 180 });
        if (!input.isDown('fire') || reloading.running) return;
        // It crosses a small rock in less than a tick, so it is swept.
        const bullet = add.line({
          x0: 0,
          y0: 0,
          x1: 14,
          y1: 0,
          x: ship.x,
          y: ship.y,
          angle: ship.angle,
          stroke: GOLD,
          lineWidth: 3,
        });
        bullet.with(Bullet).with(Velocity, heading(ship.angle, game.params.bulletSpeed));
        bullet.with(Collider, { layer: PLAYER, mask: ROCKS, swept: true });
        game.after(400, () => bullet.remove());
        reloading.start();
      });

      game.system('space', () => {
        for (const shape of game.shapes(Wraps)) {
          if (shape.right < 0) shape.teleport(shape.x + width - shape.left, shape.y);
          else if (shape.left > width) shape.teleport(shape.x - shape.right, shape.y);
          if (shape.bottom < 0) shape.teleport(shape.x, shape.y + height - shape.top);
          else if (shape.top > height) shape.teleport(shape.x, shape.y - shape.bottom);
        }
        if (game.shapes(Rock).length === 0) {
          for (let i = ++state.wave + 3; i > 0; i--) addRock(random.float(0, width), 0, 3);
          shielded.restart();
        }
        status.text = `Score ${state.score}   Wave ${state.wave}   Ships ${state.lives}`;
      });

      game.onCollision(Bullet, Rock, {
        begin(bullet, rock) {
          state.score += 40 - rock.get(Rock).size * 10;
          bullet.remove();
          shatter(rock);
        },
      });
      const crash = (_: Shape, rock: Shape): void => {
        if (shielded.running) return;
        shatter(rock);
        game.camera.shake(12, 400);
        shielded.start();
        if (--state.lives === 0) game.scenes.go('over');
      };
      game.onCollision(ship, Rock, { begin: crash, stay: crash });
    });

    game.scenes.add('over', () => {
      status.text = `Score ${state.score}   Wave ${state.wave}`;
      add.label({
        x: 400,
        y: 290,
        text: 'Lost in space',
        font: 'bold 52px sans-serif',
        align: 'center',
        fill: INK,
      });
      add.label({
        x: 400,
        y: 340,
        text: 'Fire to fly again',
        font: '20px sans-serif',
        align: 'center',
        fill: MUTED,
      });
      game.after(600, () => game.system('again', () => input.pressed('fire') && game.scenes.go('play')));
    });
    game.scenes.go('play');
  },
});
