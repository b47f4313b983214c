// A scene from a Tiled file, with slopes, ledges, edits, rays and paths. It touches no web API.
import { Gravity, loadGame, Solid, Velocity, Walker } from 'escapement';
import { pathGrid, tiles } from 'escapement/tiles';

const ROWS = [
  '1000000000000001',
  '1000033300000001',
  '1000000000000001',
  '1002111000021001',
  '1111111111111111',
];
const FILES = {
  'tiles.svg': '<svg width="96" height="32"></svg>',
  'level.tmx': `<map orientation="orthogonal" width="16" height="5" tilewidth="32" tileheight="32">
    <tileset firstgid="1" name="ground" tilewidth="32" tileheight="32" tilecount="3" columns="3">
      <image source="tiles.svg" width="96" height="32"/>
      <tile id="0"><properties><property name="solid" type="bool" value="true"/></properties></tile>
      <tile id="1"><objectgroup><object x="0" y="32"><polygon points="0,0 32,-32 32,0"/></object></objectgroup></tile>
      <tile id="2"><properties><property name="oneWay" type="bool" value="true"/></properties></tile>
    </tileset>
    <layer name="Ground" width="16" height="5"><data encoding="csv">${[...ROWS.join('')].join()}</data></layer>
  </map>`,
};

const level = {
  name: 'level',
  state: { contacts: 0, picked: 0, found: [] },
  plugins: [tiles({ maps: { level: 'level.tmx' } })],
  setup(game) {
    const { add, random, state } = game;
    const map = game.use(tiles()).add('level');
    const [ground, grid] = [map.layer('Ground'), pathGrid(map)];
    game.gravity = { x: 0, y: 900 };
    const movers = [0, 1, 2, 3].map((i) =>
      i < 2
        ? add.rect({ x: 40 + i * 200, y: 10, width: 14, height: 22 }).with(Walker)
        : add
            .circle({ x: 60 * i, y: 10, radius: 7 })
            .with(Solid, { restitution: 0.6 })
            .with(Gravity),
    );
    game.system('stir', () => {
      for (const each of movers) each.set(Velocity, { x: random.float(-60, 200) });
      if (game.tick % 30 === 0) ground.set(random.int(8, 12), 2, random.int(2));
      state.contacts += game.contacts.count;
      state.picked += game.getElementAt(random.float(0, 512), 140) === ground.shape ? 1 : 0;
      const goal = { column: 14, row: random.int(3) };
      state.found = [
        grid.path({ column: 1, row: 3 }, goal)?.map(({ column, row }) => column * 9 + row) ?? null,
      ];
    });
  },
};

export const loadLevel = () => loadGame(level, { read: (url) => FILES[url] });
