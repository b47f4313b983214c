import { defineGame } from 'escapement';

export default defineGame({
  name: 'first-timer',
  width: 800,
  height: 450,
  background: '#10141f',
  state: { calls: 0 },
  setup(game) {
    const label = game.add.label({
      x: 190,
      y: 205,
      text: 'Waiting…',
      font: 'bold 48px sans-serif',
      fill: '#e8ecf4',
    });
    const lamps = Array.from({ length: 10 }, (_, i) =>
      game.add.circle({ x: 202 + i * 44, y: 270, radius: 12, fill: '#2a3247' }),
    );

    // Three seconds of quiet, then once a second, ten times.
    const timer = game.timer({ delay: 1000, initialDelay: 3000 }, () => {
      lamps[game.state.calls++].fill = '#f5b942';
      label.text = `Times called: ${game.state.calls}`;
      label.move(5, 0);
      if (game.state.calls === 10) timer.stop();
    });
    timer.start();
  },
});
