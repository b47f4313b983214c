import { Collider, defineComponent, defineGame, math, Solid, Velocity, Walker } from 'escapement';
import type { Point } from 'escapement';
import { tiles } from 'escapement/tiles';
import { ui } from 'escapement/ui';
import { LEGEND, LEVEL, TILE } from './level.js';

const Coin = defineComponent('Coin');
const Spikes = defineComponent('Spikes');
const Flag = defineComponent('Flag');

// The cells of sheet.png.
const [IDLE, RUN, JUMP, SPIN, WAVE] = [[0, 0, 0, 1], [2, 3, 4, 5], [6], [8, 9, 10, 11], [12, 13]];
const DECK = { frame: 18, width: TILE * 2, height: TILE, repeat: true, tileWidth: TILE };
const COINS = LEVEL.join('').split('o').length - 1;
const LENGTH = LEVEL[0].length * TILE;
const GOLD = '#f5b942';
const MENU = { anchor: 'center', panel: true, backdrop: true } as const;

export default defineGame({
  name: 'platformer',
  width: 768,
  height: 448,
  background: '#27305a',
  plugins: [tiles(), ui({ theme: { font: 'monospace', corner: 4, text: '#fff4dc' } })],
  params: { speed: 240, jump: 660, gravity: 1800 },
  state: { coins: 0, falls: 0, seconds: 0, start: { x: 0, y: 0 } },
  assets: {
    images: {
      sheet: {
        url: new URL('./sheet.png', import.meta.url).href,
        width: 128,
        height: 48,
        frameWidth: 16,
        frameHeight: 16,
        pixelated: true,
      },
      sky: { url: new URL('./sky.png', import.meta.url).href, width: 384, height: 224, pixelated: true },
      hills: { url: new URL('./hills.png', import.meta.url).href, width: 384, height: 224, pixelated: true },
    },
    sounds: {
      jump: new URL('./jump.wav', import.meta.url).href,
      coin: new URL('./coin.wav', import.meta.url).href,
      ouch: new URL('./ouch.wav', import.meta.url).href,
      music: new URL('./music.wav', import.meta.url).href,
    },
  },
  setup(game) {
    const { add, input, state, params, camera, scenes, sound, width, height } = game;
    const { button, caption, column, toggle } = game.use(ui());
    game.gravity = { x: 0, y: params.gravity };
    input.bind('left', 'ArrowLeft', 'KeyA', 'GamepadLeft', 'GamepadLeftStickLeft');
    input.bind('right', 'ArrowRight', 'KeyD', 'GamepadRight', 'GamepadLeftStickRight');
    input.bind('drop', 'ArrowDown', 'KeyS', 'GamepadDown', 'GamepadLeftStickDown');
    input.bind('jump', 'Space', 'ArrowUp', 'KeyW', 'GamepadA');
    input.bind('pause', 'KeyP', 'Escape', 'GamepadStart');
    add.image({ source: 'sky', width, parallax: 0 });
    add.image({ source: 'hills', width: LENGTH, height, repeat: true, tileWidth: width, parallax: 0.3 });

    const sprite = (x: number, y: number) => add.image({ source: 'sheet', x, y, width: TILE });
    const title = (text: string) => caption({ text, size: 48, color: GOLD });
    const start = (text: string, onClick = () => scenes.go('play')) =>
      button({ text, onClick, primary: true, focused: true });
    const puff = ({ x, y }: Point, color: string, burst: number) =>
      add.particles({ x, y, color, burst, speed: 150, size: 7, life: 450, gravity: 300 });

    /** Adds what a character of the level stands for, if that is more than a tile. */
    function addThing(symbol: string, x: number, y: number): void {
      if (symbol === 'o') sprite(x, y).play(SPIN).with(Coin).with(Collider);
      if (symbol === 'F') sprite(x, y).play(WAVE, { fps: 4 }).with(Flag).with(Collider);
      if (symbol === '@') state.start = { x: x + TILE / 2, y: y + TILE };
      if (symbol === '^')
        add
          .rect({ x: x + 6, y: y + 20, width: 20, height: 12, visible: false })
          .with(Spikes)
          .with(Collider);
      if (symbol === '-' || symbol === '|') {
        const deck = add.image({ source: 'sheet', x, y: y + TILE / 2, ...DECK });
        const to = symbol === '-' ? { x: x + TILE * 9 } : { y: y - TILE * 6 };
        deck.with(Solid, { type: 'kinematic', oneWay: true });
        game.tween(deck, to, { duration: 2600, ease: 'sineInOut', yoyo: true, repeat: Infinity });
      }
    }

    scenes.add('title', () => {
      const runner = add.image({ source: 'sheet', width: 96 }).play(RUN);
      column({ anchor: 'center', gap: 24 }).add(title('Cog Runner'), runner, start('Play'));
    });

    scenes.add('play', () => {
      Object.assign(state, { coins: 0, falls: 0, seconds: 0 });
      const map = game.use(tiles()).create({ rows: LEVEL, legend: LEGEND, image: 'sheet', tileWidth: TILE });
      LEVEL.forEach((row, j) => [...row].forEach((symbol, i) => addThing(symbol, i * TILE, j * TILE)));
      const hero = add.rect({ ...state.start, width: 18, height: 28, anchor: [0.5, 1], name: 'hero' });
      const look = add.image({ source: 'sheet', width: TILE, anchor: [0.5, 1] });
      const status = caption({ anchor: 'top' });
      hero.with(Walker).visible = false;
      button({ anchor: 'top-right', y: 12, text: 'Pause', hud: true, onClick: () => scenes.push('pause') });
      for (const [i, action] of ['left', 'right', 'drop', 'jump'].entries()) {
        const [x, text] = [[16, 110, 578, 672][i], '←→↓↑'[i]];
        const { shape } = button({
          x,
          y: height - 76,
          width: 80,
          height: 64,
          text,
          label: action,
          hud: true,
        });
        input.bind(action, Object.assign(shape, { opacity: 0.5 }));
      }
      camera.bounds = map.bounds;
      camera.follow(hero, { lag: 120 });
      sound.play('music', { loop: true, volume: 0.35 });

      function fall(): void {
        state.falls++;
        puff(hero, '#ff6b6b', 30);
        sound.play('ouch');
        camera.shake(8);
        hero.teleport(state.start.x, state.start.y).set(Velocity, { x: 0, y: 0 });
        look.teleport(hero.x, hero.y);
      }

      game.system('run', () => {
        const velocity = hero.get(Velocity);
        state.seconds += game.dt;
        hero.set(Velocity, { x: math.lerp(velocity.x, input.axis('left', 'right') * params.speed, 0.25) });
        if (input.pressed('jump')) hero.set(Walker, { jump: params.jump });
        // Letting go early makes a lower jump.
        if (input.released('jump') && velocity.y < 0) hero.set(Velocity, { y: velocity.y / 2 });
        if (input.pressed('drop')) hero.set(Walker, { drop: true });
        if (input.pressed('pause')) scenes.push('pause');
        hero.x = math.clamp(hero.x, 12, LENGTH - 12);
        if (hero.top > height) fall();
      });

      function dress(): void {
        const { grounded, jumped } = hero.get(Walker);
        const heading = input.axis('left', 'right');
        look.moveTo(hero.x, hero.y).play(!grounded ? JUMP : heading === 0 ? IDLE : RUN);
        if (heading !== 0) look.flipX = heading < 0;
        if (jumped) sound.play('jump');
        if (jumped) puff(hero, '#fff4dc', 6);
        status.text = `Coins ${state.coins}/${COINS}   Time ${Math.floor(state.seconds)}`;
      }
      game.system('dress', dress, { after: 'collision' });

      game.onCollision(hero, Coin, {
        begin(_, coin) {
          sound.play('coin', { rate: 1 + ++state.coins / 60 });
          puff({ x: coin.x + TILE / 2, y: coin.y + TILE / 2 }, GOLD, 14);
          coin.remove();
        },
      });
      game.onCollision(hero, Spikes, { begin: fall });
      game.onCollision(hero, Flag, { begin: () => scenes.push('end') });
    });

    scenes.add('pause', () => {
      const mute = toggle({ text: 'Sound', value: !sound.muted, onChange: (on) => (sound.muted = !on) });
      const resume = start('Resume', () => scenes.pop());
      column(MENU).add(title('Paused'), resume, mute);
      game.system('resume', () => input.pressed('pause') && scenes.pop());
    });

    scenes.add('end', () => {
      const { coins, seconds, falls } = state;
      const best = Math.max(coins, game.storage.get('best', 0));
      const text = `${coins} of ${COINS} coins in ${seconds.toFixed(1)} s\nFalls: ${falls}   Most coins: ${best}`;
      game.storage.set('best', best);
      column(MENU).add(title('You made it!'), caption({ text }), start('Play again'));
    });
    scenes.go('title');
  },
});
