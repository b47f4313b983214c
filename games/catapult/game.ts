import { defineComponent, defineGame, Spin, vec2, Velocity } from 'escapement';
import type { Point, Shape } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { ui } from 'escapement/ui';

const [GROUND, STOREY, STONES, FASTEST] = [470, 76, 3, 1100];
const CUP = { x: 130, y: 366 };
/** Each digit is a tower of that many storeys. */
const LEVELS = ['0302', '2043', '3524'];
const CROWN = [-15, 0, -19, -26, -8, -14, 0, -30, 8, -14, 19, -26, 15, 0];
const RIDGE = [0, 380, 90, 320, 210, 385, 350, 280, 470, 370, 560, 335, 700, 400, 850, 300, 960, 360];
const HILLS = [0, 430, 170, 400, 330, 440, 520, 405, 760, 445, 960, 410];
const [Piece, Crown] = [defineComponent('Piece'), defineComponent('Crown')];

/** Notes how a piece stands and moves, in plain values that `game.state` can keep. */
function note(piece: Shape) {
  const { x, y, angle } = piece;
  return { piece, x, y, angle, velocity: piece.get(Velocity), spin: piece.get(Spin), body: piece.get(Body) };
}
type Shot = { stone: Shape; score: number; before: ReturnType<typeof note>[] };

export default defineGame({
  name: 'catapult',
  width: 960,
  height: 540,
  plugins: [physics(), ui({ theme: { size: 22, accent: '#ffc94d', raised: '#4b3670' } })],
  state: { aim: { x: 660, y: -460 }, score: 0, shots: [] as Shot[] },
  setup(game) {
    const { add, input, scenes, state, width, height } = game;
    const { button, caption } = game.use(ui());
    const sky = add.rect({ width, height, gradient: { colors: ['#1d1a4b', '#7a3f7d', '#f08a5d', '#fd9'] } });
    add.circle({ x: 450, y: 325, radius: 62, gradient: { colors: ['#fff3c4', '#ffb070'] } });
    add.polygon({ points: [...RIDGE, width, GROUND, 0, GROUND], fill: '#70406f' });
    add.polygon({ points: [...HILLS, width, GROUND, 0, GROUND], fill: '#472d5c' });
    add
      .rect({ x: -5000, y: GROUND, width: 15000, height: 99, fill: '#1c1633' })
      .with(Body, { type: 'static' });
    const arm = add.group({ x: CUP.x, y: 446 });
    const loaded = add.circle({ y: -80, radius: 15, fill: '#dfe6f5' });
    arm.add(add.rect({ x: -22, y: -98, width: 8, height: 104, corner: 4, fill: '#e0a06a' }), loaded);
    add.polygon({ points: [66, 452, 186, 452, 146, 404, 116, 452], stroke: '#a8623f', lineWidth: 9 });
    for (const x of [78, 176])
      add.circle({ x, y: 454, radius: 14, fill: '#1c1633', stroke: '#e0a06a', lineWidth: 4 });
    const guide = Array.from({ length: 14 }, (_, i) => add.circle({ radius: 4 - i / 6, fill: '#fffc' }));
    const score = caption({ anchor: 'top-left', size: 40, color: '#ffc94d' });
    const status = caption({ anchor: 'bottom', live: true });
    const settling = game.timer({ delay: 2500, repeats: false });
    input.bind('fire', 'Space', 'GamepadA');
    input.bind('back', 'KeyZ', 'Backspace', 'GamepadB');

    function addTower(x: number, storeys: number): void {
      const pieces: Shape[] = [];
      for (let i = 1; i <= storeys; i++) {
        const [y, edge] = [GROUND - i * STOREY, { stroke: '#2a1c40', lineWidth: 1.5 }];
        for (const left of [x - 34, x + 18])
          pieces.push(add.rect({ x: left, y: y + 14, width: 16, height: 62, fill: '#f6e3c5', ...edge }));
        pieces.push(add.rect({ x: x - 42, y, width: 84, height: 14, fill: '#4fc1b0', ...edge }));
      }
      pieces.push(
        add.polygon({ x, y: GROUND - storeys * STOREY, points: CROWN, fill: '#ffc94d' }).with(Crown),
      );
      // Asleep, a tower stands quite still until something hits it.
      for (const piece of pieces) piece.with(Piece).with(Body, { asleep: true });
    }

    const standing = (): number =>
      game.shapes(Crown).filter((crown) => crown.bottom < GROUND - STOREY).length;
    const aimAt = (point: Point) =>
      (state.aim = vec2.limit(vec2.scale(vec2.subtract(point, CUP), 2), FASTEST));

    function fire(): void {
      if (!loaded.visible) return;
      const before = game.shapes(Body).map(note);
      const stone = add.circle({ ...CUP, radius: 15, fill: '#dfe6f5' });
      stone.with(Body, { density: 5, angularDamping: 2, continuous: true }).set(Velocity, state.aim);
      state.shots.push({ stone, score: state.score, before });
      settling.restart();
      game.tween(arm, { angle: -40 }, { duration: 110 }).to({ angle: 0 }, { duration: 500 });
    }

    // This is a move in the game, and so time goes on. A replay has both the shot and its taking back.
    function takeBack(): void {
      const shot = state.shots.pop();
      if (!shot) return;
      shot.stone.remove();
      state.score = shot.score;
      for (const { piece, x, y, angle, velocity, spin, body } of shot.before)
        piece.teleport(x, y).set(Velocity, velocity).set(Spin, spin).set(Body, body).angle = angle;
    }

    game.onCollision(Piece, Body, {
      begin(piece, _, { impulse = 0 }) {
        const points = Math.floor(impulse / 100_000);
        state.score += points * 10;
        if (points >= 8) add.particles({ x: piece.x, y: piece.y, burst: 10, color: '#ffe9c4', gravity: 500 });
      },
    });
    sky.on('pointerdown', aimAt).on('drag', aimAt).on('pointerup', fire);

    scenes.add('level', (level: number) => {
      state.shots = [];
      if (level === 0) state.score = 0;
      [...LEVELS[level]].forEach((digit, i) => digit !== '0' && addTower(550 + i * 110, Number(digit)));
      function goOn(): void {
        if (standing() === 0) return scenes.go('level', (level + 1) % LEVELS.length);
        state.score = state.shots[0]?.score ?? state.score;
        scenes.go('level', level);
      }
      const back = button({ anchor: 'top-right', text: 'Take back (Z)', hud: true, onClick: takeBack });
      const onward = level + 1 < LEVELS.length ? 'Next level' : 'You won! Play again';
      const next = button({ anchor: 'center', primary: true, hud: true, visible: false, onClick: goOn });

      game.system('play', () => {
        const keys = vec2.of(input.axis('ArrowLeft', 'ArrowRight'), input.axis('ArrowUp', 'ArrowDown'));
        state.aim = vec2.limit(vec2.add(state.aim, vec2.scale(keys, 6)), FASTEST);
        if (input.pressed('back')) takeBack();
        else if (input.pressed('fire')) (next.visible ? goOn : fire)();
        const stones = STONES - state.shots.length;
        back.enabled = stones < STONES;
        next.text = standing() === 0 ? onward : 'Try again';
        next.visible = standing() === 0 || (stones === 0 && !settling.running);
        loaded.visible = stones > 0 && arm.angle === 0 && !next.visible;
        guide.forEach((dot, i) => {
          const seconds = (i + 1) * 0.04;
          const mean = vec2.add(state.aim, vec2.scale(game.gravity, seconds / 2));
          Object.assign(dot, vec2.add(CUP, vec2.scale(mean, seconds)), { visible: loaded.visible });
        });
        score.text = state.score;
        status.text = `Level ${level + 1}   ·   Crowns to topple: ${standing()}   ·   Stones: ${stones}`;
      });
    });
    scenes.go('level', 0);
  },
});
