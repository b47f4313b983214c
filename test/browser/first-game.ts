// A first game, as someone who has not read the docs would write it.
import { defineGame } from 'escapement';
import type { Circle, Game } from 'escapement';

interface Settings {
  readonly life: number;
}

class Bubble {
  shape: Circle;
  age = 0;

  constructor(game: Game) {
    const x = Math.random() * 700 + 50;
    this.shape = game.add.circle({ x, y: 560, radius: 22, fill: '#5aa9ff' });
  }
}

export default defineGame({
  name: 'bubbles',
  background: '#10141f',
  setup(game) {
    const settings: Settings = { life: 100 };
    let bubbles = [new Bubble(game)];
    let popped = 0;
    const label = game.add.label({ x: 20, y: 40, font: '24px sans-serif', fill: 'white' });
    game.add.rect({ x: 700, y: 20, width: 80, height: 30, fill: 'gold' }).on('pointerdown', async () => {
      await Promise.resolve();
    });
    game.every(250, () => bubbles.push(new Bubble(game)));
    game.system('rise', () => {
      for (const bubble of bubbles) {
        bubble.shape.move(0, -4);
        if (++bubble.age < settings.life) continue;
        Object.assign(bubble.shape, { alpha: 0 }).remove();
        popped++;
      }
      bubbles = bubbles.filter(({ shape }) => shape.alive);
      label.text = `Popped ${popped}`;
      if (game.input.isDown('KeyX')) throw new Error('X marks the spot');
    });
  },
});
