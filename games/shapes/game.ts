import { defineGame } from 'escapement';
import type { Shape } from 'escapement';

const [CORAL, MINT, GOLD, SKY, VIOLET, INK, MUTED] = [
  '#ff6b6b',
  '#4fd6a0',
  '#f5b942',
  '#5aa9ff',
  '#a78bfa',
  '#e8ecf4',
  '#8b95ab',
];

export default defineGame({
  name: 'shapes',
  background: '#10141f',
  state: { picked: '' },
  assets: {
    images: {
      gear: { url: new URL('./gear.png', import.meta.url).href, width: 192, height: 192 },
      weave: { url: new URL('./weave.png', import.meta.url).href, width: 32, height: 32 },
    },
  },
  setup(game) {
    const { add, input } = game;

    const star = add.polygon({ fill: GOLD }).addVertex(0, 0);
    for (let i = 0; i < 4; i++) star.addPolarEdge(115, -144 * i);

    const pen = add.pen({ stroke: MINT, lineWidth: 2 });
    for (let i = 0; i < 40; i++) pen.drawPolarLine(8 + i * 2.1, i * 89);

    const hand = add.line({ x0: 0, y0: 0, x1: 0, y1: -38, stroke: CORAL, lineWidth: 4 });
    const dial = add.circle({ radius: 50, fill: '#1a2030', stroke: INK, lineWidth: 4 });
    const clock = add.group().add(dial, hand, add.circle({ radius: 6, fill: INK }));
    game.every(1000, () => game.tween(hand, { angle: hand.angle - 30 }, { duration: 250, ease: 'backOut' }));

    const exhibits: Record<string, Shape> = {
      rect: add.rect({ width: 110, height: 80, fill: CORAL }),
      rounded: add.rect({ width: 110, height: 80, corner: 22, stroke: SKY, lineWidth: 5 }),
      raised: add.rect({ width: 110, height: 80, bevel: 'raised', fill: '#66739a', lineWidth: 3 }),
      oval: add.oval({ width: 120, height: 70, angle: 20, fill: VIOLET }),
      circle: add.circle({ radius: 46, fill: '#4fd6a040', stroke: MINT, lineWidth: 4 }),
      line: add.line({ x0: 0, y0: 80, x1: 100, y1: 0, stroke: INK, lineWidth: 6 }),
      arc: add.arc({ width: 100, height: 100, startAngle: -30, sweepAngle: 240, stroke: SKY, lineWidth: 10 }),
      pie: add.arc({ width: 100, height: 100, startAngle: 35, sweepAngle: 290, fill: GOLD }),
      concave: add.polygon({ points: [0, 30, 60, 30, 60, 0, 115, 48, 60, 96, 60, 66, 0, 66], fill: MINT }),
      'self-crossing': star,
      textured: add.polygon({
        points: [55, 0, 28, 48, -28, 48, -55, 0, -28, -48, 28, -48],
        texture: 'weave',
      }),
      label: add.label({ text: 'Tick,\ntock', font: 'italic bold 40px serif', align: 'center', fill: CORAL }),
      image: add.image({ source: 'gear', width: 104 }),
      group: clock,
      // A pen is never hit, so a clear pad makes it easy to drag.
      pen: add.group().add(add.rect({ ...pen.bounds, fill: 'transparent' }), pen),
    };

    Object.entries(exhibits).forEach(([name, shape], i) => {
      const [x, y] = [96 + (i % 5) * 152, 96 + Math.floor(i / 5) * 172];
      shape.name = name;
      shape.left = x - shape.bounds.width / 2;
      shape.top = y - shape.bounds.height / 2;
      shape.on('pointerdown', () => shape.sendToFront()).on('drag', ({ dx, dy }) => shape.move(dx, dy));
      add
        .label({ x, y: y + 80, text: name, font: '14px sans-serif', align: 'center', fill: MUTED })
        .sendToBack();
    });

    const frame = add.rect({ width: 0, height: 0, stroke: '#ffffff70', fixed: true });
    const status = add.label({
      x: 400,
      y: 574,
      font: '14px monospace',
      align: 'center',
      fill: INK,
      fixed: true,
    });

    game.system('inspect', () => {
      const under = game.getElementsAt(input.pointer.x, input.pointer.y);
      const shape = under.find((hit) => hit.name !== null);
      game.state.picked = shape?.name ?? '';
      status.text = shape?.toString() ?? 'Drag a shape. Turn the wheel over it to rotate it.';
      frame.visible = shape !== undefined;
      if (shape) Object.assign(frame, shape.rotate(-input.wheel.y / 10).bounds);
    });
  },
});
