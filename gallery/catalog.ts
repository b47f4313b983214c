import type { Game } from 'escapement';

/** A control on the page. Each one reaches the game as a message, and so is recorded. */
export type Control =
  | { kind: 'buttons'; message: string; labels: string[]; values?: string[]; read?: (game: Game) => string }
  | { kind: 'obj-files' };

export interface Entry {
  title: string;
  about: string;
  howToPlay: string;
  controls?: Control[];
}

/** By the name of the folder in games/. A game's live params get their controls from the laboratory. */
export const CATALOG: Record<string, Entry> = {
  dodgeball: {
    title: 'DodgeBall',
    about: 'Knock out the wiggling squares before they crowd you out.',
    howToPlay: 'Click or tap to launch a ball at that height. P pauses.',
  },
  duel: {
    title: 'Duel',
    about: 'DodgeBall for two, at one keyboard or by sharing a link, with no network code in the game.',
    howToPlay:
      'Fetch a ball and throw it. Red has WASD and Space, and Blue the arrows and Enter; or use gamepads; or hold the pointer to run, and let go to throw.',
  },
  platformer: {
    title: 'Cog Runner',
    about: 'A platformer with slopes, ledges, moving platforms and menus.',
    howToPlay:
      'Arrows or A and D run, Space jumps and down drops; or use a gamepad, or the touch buttons. P pauses.',
  },
  dungeon: {
    title: 'The Stolen Crown',
    about: 'A dungeon from a Tiled map, with monsters that find their way, dialogue and a saved game.',
    howToPlay:
      'Arrows or WASD walk and Space swings; or use a gamepad; or hold the pointer to walk, and tap to swing. P pauses.',
  },
  gems: {
    title: 'Gems',
    about: 'A match-three for a phone, with menus, cascades and a table of scores.',
    howToPlay:
      'Swipe a gem towards its neighbour, or tap both, to line up three or more. Cascades score more.',
  },
  catapult: {
    title: 'Catapult',
    about: 'Towers of rigid bodies to knock down, and a key that takes the shot back.',
    howToPlay:
      'Bring down the crowns. Hold the pointer to aim, and let go to shoot; or use the arrows and Space. Z takes a shot back.',
  },
  asteroids: {
    title: 'Asteroids',
    about: 'Concave rocks, and swept bullets that never pass through them.',
    howToPlay:
      'Left and right turn, up thrusts and Space fires; or hold the pointer to aim and fire. P pauses.',
  },
  breakout: {
    title: 'Breakout',
    about: 'Solids and bounces, in under a hundred lines.',
    howToPlay: 'Steer with the pointer or the arrows. Click or press Space to serve. P pauses.',
  },
  swarm: {
    title: 'Swarm',
    about: 'Ten thousand colliding bodies, written against columns.',
    howToPlay: 'Hold the pointer down to stir. P pauses.',
  },
  flock: {
    title: 'Flock',
    about: 'Boids that each heed only their neighbours, and come to fly as one. Colour shows their heading.',
    howToPlay: 'Watch the order rise, then drag back, add noise, and run on to see both futures.',
  },
  epidemic: {
    title: 'Epidemic',
    about: 'An illness spreads among people who wander, with its curves plotted as it goes.',
    howToPlay: 'Let it run, drag back to before the peak, turn on masks, and run on to see both futures.',
  },
  pendulums: {
    title: 'Pendulums',
    about: 'Double pendulums that start a hair apart, with a plot of their parting.',
    howToPlay:
      'A straight climb in the plot is exponential growth. Try a lift of 20 degrees, or a hair of 0, and they stay together.',
  },
  sketchpad: {
    title: 'Sketchpad',
    about: 'Points, lines and faces that share nodes, in 3D.',
    howToPlay:
      'Choose a tool and click. Drag to orbit, turn the wheel to zoom, and drop an OBJ file on the stage.',
    controls: [
      {
        kind: 'buttons',
        message: 'tool',
        labels: ['Move', 'Point', 'Line', 'Face', 'Delete'],
        read: (game) => Reflect.get(game.state, 'tool'),
      },
      {
        kind: 'buttons',
        message: 'projection',
        labels: ['Perspective', 'Orthographic'],
        read: (game) => game.camera3d.mode,
      },
      { kind: 'buttons', message: 'clear', labels: ['Clear'] },
      { kind: 'obj-files' },
    ],
  },
  life: {
    title: 'Life',
    about: "Conway's Game of Life on a grid of cells, with its population plotted.",
    howToPlay: 'Draw living cells with the pointer, or choose a pattern to start from.',
  },
  sorting: {
    title: 'Sorting',
    about: 'A recursive quicksort that you can step through, as an animator.',
    howToPlay: 'Step makes one comparison. At the beginning of a range, Call sorts all of that range.',
    controls: [
      {
        kind: 'buttons',
        message: 'command',
        labels: ['Start', 'Stop', 'Step', 'Call'],
        values: ['Start', 'Stop', 'Step', 'Call'],
      },
      { kind: 'buttons', message: 'shuffle', labels: ['Shuffle'] },
    ],
  },
  shapes: {
    title: 'Shapes',
    about: 'Every kind of shape, with exact picking.',
    howToPlay: 'Point at a shape to pick it, drag to move it, and turn the wheel to rotate it.',
  },
  pen: {
    title: 'Pen',
    about: 'A Koch snowflake, drawn at the pace that you choose.',
    howToPlay: 'Choose the order and the pace. Reset draws it again.',
  },
  'ball-launcher': {
    title: 'Ball launcher',
    about: 'A component, two systems and a cooldown.',
    howToPlay: 'Click or tap to launch a ball.',
  },
  'first-timer': {
    title: 'First timer',
    about: 'One timer, with an initial delay, that stops itself.',
    howToPlay: 'Watch, or stop it and step.',
  },
};
