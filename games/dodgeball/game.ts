import { defineComponent, defineGame, math } from 'escapement';

const Ball = defineComponent('Ball');
const Enemy = defineComponent('Enemy');
const [RED, GREEN, GOLD, INK, MUTED] = ['#ff6b6b', '#4fd6a0', '#f5b942', '#e8ecf4', '#8b95ab'];

/** The numbers of the classroom original. Pass them as `params`. */
export const labPreset = { stepMs: 50, size: 25, speed: 2, wiggle: 2, spawnEvery: 40, rampUp: 0, depth: 0 };

export default defineGame({
  name: 'dodgeball',
  background: '#10141f',
  pauseKey: 'KeyP',
  params: {
    stepMs: 1000 / 60,
    size: 30,
    speed: 12, // units a step
    wiggle: 2, // the most that an enemy moves in a step
    spawnEvery: 70, // steps between enemies, at first
    rampUp: 0.015, // how much more often they come with each second survived
    depth: 260, // how far from the right edge they may appear
    cooldown: 250,
    maxEnemies: 10,
  },
  state: { score: 0, steps: 0, nextEnemy: 0, over: false },
  assets: {
    sounds: {
      launch: new URL('./launch.wav', import.meta.url).href,
      hit: new URL('./hit.wav', import.meta.url).href,
      over: new URL('./over.wav', import.meta.url).href,
    },
  },
  setup(game) {
    const { params, state, random, width, height } = game;
    const { pointer } = game.input;
    const { size } = params;
    const seconds = (): number => (state.steps * params.stepMs) / 1000;
    const say = (text: string, y: number, font: string, fill: string): unknown =>
      game.add.label({ x: width / 2, y, text, font, fill, align: 'center' });

    function step(): void {
      for (const ball of game.shapes(Ball)) ball.move(params.speed, 0);
      for (const enemy of game.shapes(Enemy))
        enemy.y = math.clamp(enemy.y + random.int(-params.wiggle, params.wiggle), 56, height - size);
      if (++state.steps < state.nextEnemy) return;
      state.nextEnemy += params.spawnEvery / (1 + params.rampUp * seconds());
      const [x, y] = [width - size - random.int(0, params.depth), random.int(56, height - size)];
      game.add.rect({ x, y, width: size, height: size, corner: 5, fill: GREEN }).with(Enemy);
      if (game.shapes(Enemy).length > params.maxEnemies) game.scenes.go('over');
    }

    game.scenes.add('play', () => {
      Object.assign(state, { score: 0, steps: 0, nextEnemy: params.spawnEvery, over: false });
      const aim = game.add.line({ x0: 0, y0: height / 2, x1: width, y1: height / 2, stroke: '#ff6b6b30' });
      const score = game.add.label({ x: 20, y: 36, font: 'bold 22px sans-serif', fill: INK });
      const crowd = game.add.label({ x: width - 20, y: 36, font: '18px sans-serif', align: 'right' });
      const reloading = game.timer({ delay: params.cooldown, repeats: false });
      game.timer({ delay: params.stepMs, coalesce: false }, step).start();

      game.system('launch', () => {
        aim.y = pointer.y;
        if (!pointer.pressed || reloading.running) return;
        game.add.circle({ x: size / 2, y: pointer.y, radius: size / 2, fill: RED }).with(Ball);
        game.sound.play('launch');
        reloading.start();
      });

      game.system('hit', () => {
        for (const ball of game.shapes(Ball)) {
          // It looks just ahead of itself, at three heights, once it is among the enemies.
          const [x, y] = [ball.right + 1, ball.y];
          for (let side = -1; side <= 1 && x >= width - size - params.depth; side++) {
            const enemy = game.getElementAt(x, y + (side * size) / 3, { with: Enemy });
            if (!enemy) continue;
            game.add.particles({
              x: enemy.x + size / 2,
              y: enemy.y + size / 2,
              color: GREEN,
              speed: 260,
              size: 9,
            });
            game.sound.play('hit', { rate: random.float(0.9, 1.2) });
            enemy.remove();
            state.score++;
          }
          if (x > width + size) ball.remove();
        }
      });

      game.system('scoreboard', () => {
        if (game.tick % 6 !== 0) return;
        const count = game.shapes(Enemy).length;
        score.text = `Score ${state.score}`;
        crowd.text = `${Math.floor(seconds())} s   ·   ${count} of ${params.maxEnemies} enemies`;
        crowd.fill = count > params.maxEnemies - 3 ? RED : MUTED;
      });
    });

    game.scenes.add('over', () => {
      state.over = true;
      game.storage.set('best', Math.max(state.score, game.storage.get('best', 0)));
      game.sound.play('over');
      say('Game over', 240, 'bold 64px sans-serif', INK);
      say(`Score ${state.score}   ·   survived ${seconds().toFixed(1)} s`, 300, '24px sans-serif', INK);
      say(`Best ${game.storage.get('best', 0)}`, 342, 'bold 24px sans-serif', GOLD);
      game.after(500, () => {
        say('Click to play again', 420, '18px sans-serif', MUTED);
        game.system('restart', () => pointer.pressed && game.scenes.go('play'));
      });
    });

    game.scenes.go('play');
  },
});
