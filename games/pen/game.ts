import { defineGame } from 'escapement';
import { lab, live } from 'escapement/lab';

export default defineGame({
  name: 'pen',
  background: '#10141f',
  plugins: [lab()],
  params: live({
    order: { value: 3, min: 0, max: 5, step: 1, label: 'Order' },
    speed: { value: 0.8, min: 0, max: 1, step: 0.01, label: 'Pace' },
  }),
  setup(game) {
    const { onChange } = game.use(lab());
    const pen = game.add.pen({ stroke: '#9ad1ff', fill: '#5aa9ff38', lineWidth: 2 }).showPen();
    const caption = game.add.label({ x: 24, y: 576, fill: '#8b95ab' });

    function edge(length: number, angle: number, order: number): void {
      if (order === 0) pen.drawPolarLine(length, angle);
      else for (const turn of [0, 60, -60, 0]) edge(length / 3, angle + turn, order - 1);
    }

    function draw(): void {
      const { order, speed } = game.params;
      caption.text = `Koch snowflake of order ${order}: ${3 << (2 * order)} lines`;
      pen.speed = speed;
      pen.moveTo(175, 165).erasePath().startFilledRegion();
      for (const angle of [0, -120, 120]) edge(450, angle, order);
      pen.endFilledRegion();
    }

    onChange('order', draw);
    onChange('speed', () => (pen.speed = game.params.speed));
    draw();
  },
});
