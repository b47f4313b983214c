import { Collider, defineComponent, defineGame, Gravity, math, Solid, Velocity } from 'escapement';
import type { ImageShape, Label, Point } from 'escapement';
import { LEVEL, TILE } from './level.js';

const Coin = defineComponent('Coin');
const Spikes = defineComponent('Spikes');
const Flag = defineComponent('Flag');
const Hero = defineComponent('Hero', { jumpAsked: 'f64', lastGrounded: 'f64' });

// The cells of sheet.png.
const [IDLE, RUN, JUMP, SPIN, WAVE] = [[0, 0, 0, 1], [2, 3, 4, 5], [6], [8, 9, 10, 11], [12, 13]];
const [GRASS, EARTH, PLANK, SPIKES] = [16, 17, 18, 19];
const COINS = LEVEL.join('').split('o').length - 1;
/** A jump still works this many seconds after leaving the ground, or before landing. */
const GRACE = 0.1;

export default defineGame({
  name: 'platformer',
  width: 768,
  height: 448,
  background: '#27305a',
  pauseKey: 'KeyP',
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
    const { add, input, state, params, camera, width, height } = game;
    game.gravity = { x: 0, y: params.gravity };
    input.bind('left', 'ArrowLeft', 'KeyA', 'GamepadLeft', 'GamepadLeftStickLeft');
    input.bind('right', 'ArrowRight', 'KeyD', 'GamepadRight', 'GamepadLeftStickRight');
    input.bind('jump', 'Space', 'ArrowUp', 'KeyW', 'GamepadA');
    input.bind('confirm', 'Space', 'Enter', 'Pointer', 'GamepadA', 'GamepadStart');

    const sprite = (x: number, y: number, frame: number): ImageShape =>
      add.image({ source: 'sheet', x, y, width: TILE, frame });
    const say = (text: string, y: number, size: number, fill = '#fff4dc'): Label =>
      add.label({
        x: width / 2,
        y,
        text,
        font: `bold ${size}px monospace`,
        align: 'center',
        fill,
        fixed: true,
      });

    const sky = add.image({ source: 'sky', width });
    const hills = add
      .group()
      .add(add.image({ source: 'hills', width }), add.image({ source: 'hills', x: width, width }));
    function scroll(): void {
      sky.x = camera.x - width / 2;
      hills.x = sky.x * 0.7;
    }
    game.system('scroll', scroll, { after: 'engine:scenes' });
    game.system('mute', () => input.pressed('KeyM') && (game.sound.muted = !game.sound.muted));

    function addTile(symbol: string, x: number, y: number, above: string): void {
      if (symbol === '#') sprite(x, y, above === '#' ? EARTH : GRASS).with(Solid, { type: 'static' });
      if (symbol === 'o') sprite(x, y, 0).play(SPIN).with(Coin).with(Collider);
      if (symbol === 'F') sprite(x, y, 0).play(WAVE, { fps: 4 }).with(Flag).with(Collider);
      if (symbol === '@') state.start = { x: x + TILE / 2, y: y + TILE };
      if (symbol === '^') {
        sprite(x, y, SPIKES);
        add
          .rect({ x: x + 6, y: y + 20, width: 20, height: 12, visible: false })
          .with(Spikes)
          .with(Collider);
      }
      if (symbol === '-' || symbol === '|') {
        const deck = add
          .rect({ width: TILE * 2, height: 12, visible: false })
          .with(Solid, { type: 'kinematic' });
        const platform = add
          .group({ x, y: y + TILE / 2 })
          .add(sprite(0, 0, PLANK), sprite(TILE, 0, PLANK), deck);
        const to = symbol === '-' ? { x: x + TILE * 9 } : { y: y - TILE * 6 };
        game.tween(platform, to, { duration: 2600, ease: 'sineInOut', yoyo: true, repeat: Infinity });
      }
    }

    function addTouchButton(action: string, x: number, angle: number): void {
      const button = add.group({ x, y: height - 50, angle, opacity: 0.3, fixed: true });
      input.bind(
        action,
        button.add(
          add.circle({ radius: 40, fill: '#10141f' }),
          add.polygon({ points: [16, 0, -10, 15, -10, -15], fill: 'white' }),
        ),
      );
    }

    function puff({ x, y }: Point, color: string, burst: number): void {
      add.particles({ x, y, color, burst, speed: 150, size: 7, life: 450, gravity: 300 });
    }

    game.scenes.add('title', () => {
      say('Cog Runner', 170, 64, '#f5b942');
      game.tween(
        say('Press Space or tap to start', 330, 18),
        { opacity: 0.3 },
        { yoyo: true, duration: 700, repeat: Infinity },
      );
      add.image({ source: 'sheet', x: width / 2, y: 245, width: 96, anchor: 'center' }).play(RUN);
      game.system('start', () => input.pressed('confirm') && game.scenes.go('play'));
    });

    game.scenes.add('play', () => {
      Object.assign(state, { coins: 0, falls: 0, seconds: 0 });
      LEVEL.forEach((row, j) =>
        [...row].forEach((symbol, i) => addTile(symbol, i * TILE, j * TILE, LEVEL[j - 1]?.[i])),
      );
      const hero = add.rect({
        ...state.start,
        width: 18,
        height: 28,
        anchor: [0.5, 1],
        visible: false,
        name: 'hero',
      });
      hero.with(Hero, { jumpAsked: -1 }).with(Gravity).with(Solid);
      const look = add.image({ source: 'sheet', width: TILE, anchor: [0.5, 1] });
      const status = say('', 32, 18);
      addTouchButton('left', 56, 180);
      addTouchButton('right', 150, 0);
      addTouchButton('jump', width - 56, 90);
      camera.bounds = { x: 0, y: 0, width: LEVEL[0].length * TILE, height };
      camera.follow(hero, { lag: 120 });
      game.sound.play('music', { loop: true, volume: 0.35 });

      function fall(): void {
        state.falls++;
        puff(hero, '#ff6b6b', 30);
        game.sound.play('ouch');
        camera.shake(8);
        hero.teleport(state.start.x, state.start.y).set(Velocity, { x: 0, y: 0 });
        look.teleport(hero.x, hero.y);
      }

      game.system('run', () => {
        const now = (state.seconds += game.dt);
        const velocity = hero.get(Velocity);
        if (hero.get(Solid).grounded) hero.set(Hero, { lastGrounded: now });
        if (input.pressed('jump')) hero.set(Hero, { jumpAsked: now });
        hero.set(Velocity, { x: math.lerp(velocity.x, input.axis('left', 'right') * params.speed, 0.25) });
        // Letting go early makes a lower jump.
        if (input.released('jump') && velocity.y < 0) hero.set(Velocity, { y: velocity.y / 2 });
        const { jumpAsked, lastGrounded } = hero.get(Hero);
        if (now - jumpAsked < GRACE && now - lastGrounded < GRACE) {
          hero.set(Velocity, { y: -params.jump }).set(Hero, { jumpAsked: -1, lastGrounded: -1 });
          game.sound.play('jump');
          puff(hero, '#fff4dc', 6);
        }
        hero.x = math.clamp(hero.x, 12, LEVEL[0].length * TILE - 12);
        if (hero.top > height) fall();
      });

      function dress(): void {
        const heading = input.axis('left', 'right');
        look.moveTo(hero.x, hero.y).play(!hero.get(Solid).grounded ? JUMP : heading === 0 ? IDLE : RUN);
        if (heading !== 0) look.flipX = heading < 0;
        status.text = `Coins ${state.coins}/${COINS}   Time ${Math.floor(state.seconds)}`;
      }
      game.system('dress', dress, { after: 'collision' });

      game.onCollision(hero, Coin, {
        begin(_, coin) {
          state.coins++;
          game.sound.play('coin', { rate: 1 + state.coins / 60 });
          puff({ x: coin.x + TILE / 2, y: coin.y + TILE / 2 }, '#f5b942', 14);
          coin.remove();
        },
      });
      game.onCollision(hero, Spikes, { begin: fall });
      game.onCollision(hero, Flag, { begin: () => game.scenes.go('end') });
    });

    game.scenes.add('end', () => {
      game.storage.set('best', Math.max(state.coins, game.storage.get('best', 0)));
      say('You made it!', 160, 52, '#f5b942');
      say(
        `${state.coins} of ${COINS} coins in ${state.seconds.toFixed(1)} s, with ${state.falls} falls`,
        220,
        20,
      );
      say(`Most coins: ${game.storage.get('best', 0)}`, 254, 20);
      say('Press Space or tap to play again', 330, 18);
      game.every(350, () =>
        puff(
          { x: game.random.float(80, width - 80), y: game.random.float(40, 140) },
          game.random.pick(['#f5b942', '#4fd6a0', '#ff6b6b']),
          30,
        ),
      );
      game.after(500, () => game.system('again', () => input.pressed('confirm') && game.scenes.go('play')));
    });
    game.scenes.go('title');
  },
});
