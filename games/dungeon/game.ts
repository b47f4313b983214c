import { Collider, defineComponent, defineGame, Solid, vec2, Velocity } from 'escapement';
import type { Point, Shape } from 'escapement';
import { pathGrid, tiles, type MapObject } from 'escapement/tiles';
import { ui } from 'escapement/ui';

const Monster = defineComponent('Monster', { id: 'i32', speed: 'f64', lives: 'i32', awake: 'bool' });
const MENU = { anchor: 'center', panel: true, backdrop: true } as const;
const SHADE = { x: -1000, y: -1000, width: 2000, height: 2000, fill: '#0004', zIndex: -1 };
const NOT_SAVED = 'Not saved: storage is full or blocked.';
// All that a saved game holds. An `x` of 0 stands for the map's start, and `gone` has the ids of the
// map's objects that are taken, opened or slain.
const NEW_GAME = { x: 0, y: 0, hearts: 5, gems: 0, key: false, gone: [] as number[] };

export default defineGame({
  name: 'dungeon',
  width: 864,
  height: 528,
  background: '#140f22',
  plugins: [
    tiles({
      maps: { crypt: new URL('./level.tmx', import.meta.url) },
      sprites: {
        cast: new URL('./cast.json', import.meta.url),
        slash: new URL('./slash.json', import.meta.url),
      },
    }),
    ui({ theme: { font: 'monospace', size: 20, corner: 4, accent: '#ffdd6b', panel: '#241d3a' } }),
  ],
  state: NEW_GAME,
  assets: {
    sounds: {
      swing: new URL('./swing.wav', import.meta.url).href,
      hit: new URL('./hit.wav', import.meta.url).href,
      find: new URL('./find.wav', import.meta.url).href,
    },
  },
  setup(game) {
    const { input, state, camera, scenes, sound, storage } = game;
    const { add, sprite, play } = game.use(tiles());
    const { button, caption, column, dialogue } = game.use(ui());
    input.bind('left', 'ArrowLeft', 'KeyA', 'GamepadLeft', 'GamepadLeftStickLeft');
    input.bind('right', 'ArrowRight', 'KeyD', 'GamepadRight', 'GamepadLeftStickRight');
    input.bind('up', 'ArrowUp', 'KeyW', 'GamepadUp', 'GamepadLeftStickUp');
    input.bind('down', 'ArrowDown', 'KeyS', 'GamepadDown', 'GamepadLeftStickDown');
    input.bind('swing', 'Space', 'GamepadA', 'Pointer');
    input.bind('pause', 'KeyP', 'Escape', 'GamepadStart');

    const figure = (tag: string, { x, y }: Point) => sprite('cast', { x, y, tag, anchor: [0.5, 0.5] });
    const puff = ({ x, y }: Point, color: string) => game.add.particles({ x, y, color, speed: 70, size: 3 });
    const menu = (text: string) => column(MENU).add(caption({ text, size: 44, color: '#ffdd6b' }));
    const heading = (from: Point, to: Point) => vec2.normalize(vec2.subtract(to, from));

    /** Its speed changes gradually, so that a blow sends it sliding. */
    function steer(body: Shape, way: Point, speed: number): void {
      body.set(Velocity, vec2.lerp(body.get(Velocity), vec2.scale(way, speed), 0.15));
      if (Math.abs(way.x) > 0.3) body.scaleX = Math.sign(way.x);
    }

    function strike(victim: Shape, from: Point, color: string): void {
      victim.set(Velocity, vec2.scale(heading(from, victim), 280));
      puff(victim, color);
      sound.play('hit');
    }

    scenes.add('title', (text: string) => {
      Object.assign(camera, { ...add('crypt').object('Gate').center, zoom: 3 });
      const saved = storage.get('save', NEW_GAME);
      const start = (text: string, from: typeof state, focused: boolean) =>
        button({ text, focused, onClick: () => scenes.go('play', from) });
      const resume = saved.x > 0 ? [start('Continue', saved, true)] : [];
      menu('The Stolen Crown').add(caption({ text }), ...resume, start('New game', NEW_GAME, saved.x === 0));
    });

    scenes.add('play', (from: typeof state) => {
      const map = add('crypt');
      const grid = pathGrid(map);
      const cellOf = ({ x, y }: Point) => map.toCell(x, y);
      Object.assign(state, from, from.x === 0 && map.object('start').center);
      const finish = (shape: Shape, id: number) => (shape.remove(), (state.gone = [...state.gone, id]));
      const hero = figure('idle', state).with(Solid).with(Velocity);
      const status = caption({ size: 26, color: '#ff8a8f' });
      column({ anchor: 'top-left', panel: true }).add(status);
      const [swinging, hurting] = [380, 900].map((delay) => game.timer({ delay, repeats: false }));
      button({ anchor: 'top-right', text: 'Pause', hud: true, onClick: () => scenes.push('pause') });
      Object.assign(camera.follow(hero, { lag: 120 }), { zoom: 3, bounds: map.bounds });

      // Each object's class, and its properties such as `text` and `speed`, are set in Tiled.
      function touch({ id, class: kind, properties, center }: MapObject, shape: Shape): void {
        const gems = `${state.gems} ${state.gems === 1 ? 'gem' : 'gems'}`;
        if (kind === 'Crown') return scenes.go('title', `The crown is home, and ${gems} with it!`);
        if (kind === 'Gate' && !state.key) return scenes.push('talk', properties);
        if (kind === 'Sage' || kind === 'Key') scenes.push('talk', properties);
        if (kind === 'Key' || kind === 'Gate') state.key = kind === 'Key';
        if (kind === 'Potion' || kind === 'Shrine') state.hearts = NEW_GAME.hearts;
        if (kind === 'Gem') state.gems++;
        if (kind === 'Shrine' && !storage.set('save', state)) scenes.push('talk', { text: NOT_SAVED });
        if (kind !== 'Shrine' && kind !== 'Sage') finish(shape, Number(id));
        puff(center, '#8ff0ff');
        sound.play('find');
      }

      function hurt(from: Point): void {
        if (hurting.running) return;
        hurting.start();
        strike(hero, from, '#f0555c');
        camera.shake(4);
        if (--state.hearts === 0) scenes.go('title', 'You have fallen in the crypt.');
      }

      for (const object of map.objects.filter(({ name }) => name !== 'start')) {
        const [id, { class: kind, name, center, properties }] = [Number(object.id), object];
        // An object that is a tile has its shape already. The others are named after a tag of the sprite.
        const shape = (object.shape ?? figure(name, center)).with(Collider);
        if (kind === 'Gate' || kind === 'Sage') shape.with(Solid, { type: 'static' });
        const [speed, lives] = [Number(properties.speed), Number(properties.lives)];
        if (kind === 'Monster') shape.with(Monster, { id, speed, lives }).with(Solid).with(Velocity);
        else game.onCollision(hero, shape, { begin: () => touch(object, shape) });
        if (state.gone.includes(id)) shape.remove();
      }
      game.onCollision(hero, Monster, { stay: (_, monster) => hurt(monster) });

      game.system('walk', () => {
        if (input.pressed('pause')) scenes.push('pause');
        const keys = vec2.limit({ x: input.axis('left', 'right'), y: input.axis('up', 'down') }, 1);
        const led = input.pointer.down && vec2.distance(hero, input.pointer) > 6;
        steer(hero, led ? heading(hero, input.pointer) : keys, 84);
        play(hero, led || !vec2.isZero(keys) ? 'walk' : 'idle');
        hero.opacity = hurting.running && game.tick % 8 < 4 ? 0.3 : 1;
        const { column, row } = cellOf(hero);
        if (map.layer('Floor').tile(column, row)?.class === 'Spikes') hurt(map.toWorld(column, row));
        Object.assign(state, { x: hero.x, y: hero.y });
        status.text = `${'♥'.repeat(state.hearts).padEnd(5, '♡')}  ♦ ${state.gems}${state.key ? '  Key' : ''}`;
      });

      game.system('swing', () => {
        if (!input.pressed('swing') || swinging.running) return;
        const slash = sprite('slash', { x: hero.x, y: hero.y, anchor: [0.5, 0.5], tag: 'spin' });
        game.after(200, () => slash.remove());
        swinging.start();
        sound.play('swing');
        for (const monster of game.queryCircle(hero.x, hero.y, 25, { with: Monster })) {
          const { id, lives } = monster.get(Monster);
          strike(monster.set(Monster, { lives: lives - 1 }), hero, '#fff4dc');
          if (lives === 1) finish(monster, id);
        }
      });

      game.system('chase', () => {
        for (const monster of game.shapes(Monster)) {
          const [cell, { speed, awake }] = [cellOf(monster), monster.get(Monster)];
          const sees = vec2.distance(monster, hero) < 96 && grid.sees(cell, cellOf(hero));
          if (sees || state.key) monster.set(Monster, { awake: true });
          // The grid keeps its latest search, so one serves all the monsters.
          const next = grid.flow(cellOf(hero)).next(cell) ?? cell;
          steer(monster, heading(monster, map.toWorld(next.column, next.row)), awake ? speed : 0);
        }
      });
    });

    const say = (speech: { text: string }) => dialogue({ ...speech, onDone: () => scenes.pop() });
    // The shade covers the stage and is part of the dialogue, so a tap anywhere turns the page.
    scenes.add('talk', (speech: { text: string }) => say(speech).shape.add(game.add.rect(SHADE)));

    scenes.add('pause', () => {
      const resume = button({ text: 'Resume', focused: true, onClick: () => scenes.pop() });
      const quit = () => scenes.go('title', storage.set('save', state) ? 'Saved.' : NOT_SAVED);
      menu('Paused').add(resume, button({ text: 'Save and quit', onClick: quit }));
      game.system('resume', () => input.pressed('pause') && scenes.pop());
    });
    scenes.go('title', 'Find the key, and open the great gate.');
  },
});
