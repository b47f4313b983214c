// A scene with walkers, wrapped text, widgets, a pushed scene, and string and entity fields.
import { Collider, defineComponent, Solid, vec2, Velocity, Walker } from 'escapement';
import { ui } from 'escapement/ui';

const Friend = defineComponent('Friend', { says: 'string', of: 'entity' });
const WORDS = ['mill', 'well-known', '水車が「止まった」。', 'น้ำที่นี่', 'किताबें', '👨‍👩‍👧🇫🇷', 'e\u0301'];

export const everyday = {
  name: 'everyday',
  plugins: [ui()],
  state: { contacts: 0, picked: 0, lines: [] },
  setup(game) {
    const { add, random, state, scenes } = game;
    const hills = Array.from({ length: 21 }, (_, i) => [i * 40, 500 + random.gaussian(0, 14)]);
    add.polygon({ points: [...hills, [800, 600], [0, 600]] }).with(Solid, { type: 'static' });
    const lift = add
      .rect({ x: 300, y: 440, width: 200, height: 8, angle: 9 })
      .with(Solid, { type: 'kinematic', oneWay: true });
    game.tween(lift, { y: 300 }, { duration: 900, yoyo: true, repeat: Infinity });
    const crowd = add.group({ sortByY: true });
    for (let i = 0; i < 12; i++)
      crowd.add(
        add
          .circle({ x: 150 + i * 40, y: 300, radius: 9 })
          .with(Walker)
          .with(Friend),
      );
    const speech = add.label({ wrapWidth: 70, parallax: 0.5 });
    game.onCollision(Walker, Collider, { stay: () => state.contacts++ });
    game.system('mill', () => {
      const [a, b] = [0, 1].map(() => random.pick(crowd.children));
      a.set(Velocity, { x: vec2.polar(120, random.float(0, 360)).x }).set(Walker, {
        jump: random.weighted([0, 400], [5, 1]),
      });
      a.set(Friend, { of: b, says: (speech.text = random.shuffle([...WORDS]).join(random.pick(['', ' ']))) });
      state.lines = speech.lines;
      state.picked += game.getElementAt(b.x, b.y, { deep: true })?.id ?? 0;
      if (game.tick % 90 === 50) scenes.push('talk', speech.text);
    });
    scenes.add('talk', (text) => {
      game.use(ui()).dialogue({ text, width: random.int(150, 300) });
      game.after(800, () => scenes.pop());
    });
  },
};
