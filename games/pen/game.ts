import { defineGame } from 'escapement';

export default defineGame({
  name: 'pen',
  background: '#10141f',
  state: { order: 3, speed: 0.8 },
  setup(game) {
    const { state } = game;
    const pen = game.add.pen({ stroke: '#9ad1ff', fill: '#5aa9ff38', lineWidth: 2 }).showPen();
    const caption = game.add.label({ x: 24, y: 576, fill: '#8b95ab' });

    function edge(length: number, angle: number, order: number): void {
      if (order === 0) pen.drawPolarLine(length, angle);
      else for (const turn of [0, 60, -60, 0]) edge(length / 3, angle + turn, order - 1);
    }

    function draw(order: number): void {
      state.order = order;
      caption.text = `Koch snowflake of order ${order}: ${3 << (2 * order)} lines`;
      pen.speed = state.speed;
      pen.moveTo(175, 165).erasePath().startFilledRegion();
      for (const angle of [0, -120, 120]) edge(450, angle, order);
      pen.endFilledRegion();
    }

    game.onMessage<number>('order', draw);
    game.onMessage<number>('speed', (speed) => (pen.speed = state.speed = speed));
    game.onMessage('redraw', () => draw(state.order));
    draw(state.order);
  },
});
