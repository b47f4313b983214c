import { describe, expect, test } from 'vitest';
import { blank, blankUnderRules1, expectClose, expectRefusal } from '../support/index.js';

function tick(game, ...events) {
  for (const event of events) game.input.push(event);
  game.run(1);
}
const key = (type, code = 'KeyA') => ({ type: `key${type}`, code });
const at = (type, x, y, pointerId) => ({ type: `pointer${type}`, x, y, pointerId });

test('a press is seen by exactly one tick, however short', () => {
  const game = blank();
  const read = () => ['isDown', 'pressed', 'released'].map((method) => game.input[method]('KeyA'));
  expect(
    [[key('down')], [key('down')], [key('up')], [key('down'), key('up')], []].map(
      (events) => (tick(game, ...events), read()),
    ),
  ).toEqual([
    [true, true, false],
    [true, false, false],
    [false, false, true],
    [false, true, true],
    [false, false, false],
  ]);
});

test('losing the focus releases everything, and a kept pointer stays current', () => {
  const game = blank();
  const { pointer } = game.input;
  tick(game, key('down'), at('down', 5, 6), { type: 'wheel', deltaY: 3 }, { type: 'wheel', deltaY: 4 });
  expect([pointer.x, pointer.y, pointer.down, pointer.pressed, game.input.wheel.y]).toEqual([
    5,
    6,
    true,
    true,
    7,
  ]);
  tick(game, { type: 'blur' });
  expect([
    game.input.isDown('KeyA'),
    game.input.released('KeyA'),
    pointer.down,
    pointer.released,
    game.input.wheel.y,
  ]).toEqual([false, true, false, true, 0]);
});

test('an action follows keys, buttons, axes and touched shapes', () => {
  const game = blank();
  const { input } = game;
  game.camera.moveTo(9000, 0);
  input.bind('left', 'KeyA', 'GamepadLeftStickLeft');
  const unbind = input.bind('jump', 'GamepadA', game.add.circle({ x: 700, y: 500, radius: 40, fixed: true }));
  tick(game, { type: 'gamepad', buttons: [1], axes: [-0.6] });
  expectClose(input.axis('left', 'right'), -0.5);
  expect([
    input.pressed('left'),
    input.pressed('jump'),
    input.isDown('GamepadA:0'),
    input.isDown('GamepadA:1'),
  ]).toEqual([true, true, true, false]);
  tick(game, key('down'), { type: 'gamepad' });
  expect([input.value('left'), input.pressed('left'), input.released('jump')]).toEqual([1, false, true]);
  tick(game, at('down', 10, 10, 1), at('down', 710, 490, 2));
  expect([input.isDown('jump'), input.touches.map((touch) => touch.stageX), input.pointer.stageX]).toEqual([
    true,
    [10, 710],
    10,
  ]);
  unbind();
  expect(input.isDown('jump')).toBe(false);
});

test('messages arrive in the next tick, as copies', () => {
  const game = blank();
  const heard = [];
  const data = { list: [1] };
  game.onMessage('hello', (value) => heard.push([game.tick, value]));
  game.send('hello', data);
  data.list.push(2);
  game.run(1);
  expect(heard).toEqual([[0, { list: [1] }]]);
  data.self = data;
  expectRefusal(game, () => game.send('hello', data), 'limit');
  expectRefusal(game, () => game.send('hello', { f() {} }), 'invalid-value', /data\.f/);
  for (const event of [{ type: 'click' }, { type: 'keydown' }, at('down', NaN, 0), { type: 'fonts' }, null])
    expectRefusal(game, () => game.input.push(event), 'invalid-value');
});

describe('listeners on shapes', () => {
  const TYPES = ['pointerdown', 'pointerup', 'pointermove', 'pointerenter', 'pointerleave', 'drag'];
  function listening(shape, log) {
    for (const type of TYPES)
      shape.on(type, ({ target }) => log.push(`${target.name} ${type.replace('pointer', '')}`));
    return shape;
  }

  test('hear the pointer inside the tick, and keep hold of a drag', () => {
    const [game, log] = [blank(), []];
    listening(game.add.rect({ width: 10, height: 10, name: 'a' }), log);
    game.add.label({ y: 10, text: 'lets events through' });
    for (const event of [at('move', 5, 5), at('down', 5, 5), at('move', 50, 50), at('up', 50, 50)])
      game.input.push(event);
    expect(log).toEqual([]);
    game.run(1);
    expect(log).toEqual(['a enter', 'a move', 'a down', 'a leave', 'a drag', 'a up']);
  });

  test('go to the front shape and its groups, and notice a shape that moves away', () => {
    const [game, log] = [blank(), []];
    const [, front] = ['back', 'front'].map((name) =>
      listening(game.add.rect({ width: 10, height: 10, name }), log),
    );
    const group = listening(game.add.group({ name: 'group' }).add(front), log);
    tick(game, at('down', 5, 5));
    group.move(100, 0);
    tick(game);
    expect(log).toEqual([
      'group enter',
      'front enter',
      'front down',
      'group down',
      'front leave',
      'group leave',
      'back enter',
    ]);
  });

  test('drag in the coordinates of the parent, under any camera', () => {
    const game = blank();
    const shape = game.add.circle({ x: 20, y: 30, radius: 9 });
    const group = game.add.group({ x: 300, y: 300, angle: 40, scaleX: 2 }).add(shape);
    Object.assign(game.camera, { zoom: 1.5, angle: -25, x: 350 });
    const onStage = () => game.camera.toStage(...Object.values(group.toParent(shape.x, shape.y)));
    const drag = ({ dx, dy }) => shape.move(dx, dy);
    shape.on('drag', drag);
    tick(game, at('down', onStage().x, onStage().y), at('move', 100, 120));
    shape.off('drag', drag);
    tick(game, at('move', 0, 0));
    expectClose(onStage(), [100, 120]);
    expectRefusal(game, () => shape.on('click', drag), 'invalid-value', /pointerdown/);
  });
});

describe('a drag', () => {
  function dragging(make, scroll, onDrag = (shape, { dx, dy }) => shape.move(dx, dy)) {
    const game = make();
    const shape = game.add.circle({ x: 100, y: 100, radius: 20 });
    const group = game.add.group().add(shape);
    shape.on('drag', (event) => onDrag(shape, event, game));
    tick(game, at('down', 105, 100), at('move', 105, 100));
    game.system('scroll', () => game.tick <= 30 && scroll(game, group));
    game.run(10);
    tick(game, at('move', 125, 110));
    game.run(19);
    const { x, y } = group.toParent(shape.x + 5, shape.y);
    return { game, grip: game.camera.toStage(x, y) };
  }

  test.each([
    ['scrolls', ({ camera }) => (camera.x += 10)],
    [
      'zooms and turns',
      ({ camera }) => Object.assign(camera, { zoom: camera.zoom * 1.02, angle: camera.angle + 1 }),
    ],
    ['stands while the group moves', (_, group) => group.move(3, 1).rotate(2)],
  ])('stays under the pointer while the camera %s', (_, scroll) =>
    expectClose(dragging(blank, scroll).grip, [125, 110]),
  );

  test('is left behind under rules 1', () =>
    expectClose(dragging(blankUnderRules1, ({ camera }) => (camera.x += 10)).grip, [-175, 110]));

  test.each([
    ['at once', (_, { dx }, game) => (game.camera.x -= dx), () => {}],
    [
      'later in the tick',
      (_, { dx }, game) => (game.state.pan = dx),
      ({ camera, state }) => ((camera.x -= state.pan ?? 0), (state.pan = 0)),
    ],
  ])('that pans the camera %s does not feed back', (_, onDrag, scroll) =>
    expect(dragging(blank, scroll, onDrag).game.camera.x).toBe(380),
  );
});

test('a cancelled pointer is let go without a release, and one that leaves stays away', () => {
  const [game, log] = [blank(), []];
  const box = game.add.rect({ width: 10, height: 10 });
  for (const type of ['pointerup', 'pointercancel', 'pointerenter', 'pointerleave'])
    box.on(type, () => log.push(type.slice(7)));
  const { input } = game;
  input.bind('fire', box);
  tick(game, at('down', 5, 5, 1));
  tick(game, at('cancel', 5, 5, 1));
  const { down, released, cancelled } = input.pointer;
  expect([
    down,
    released,
    cancelled,
    input.released('Pointer'),
    input.released('fire'),
    input.isDown('fire'),
  ]).toEqual([false, false, true, false, false, false]);
  tick(game, at('move', 5, 5), { type: 'pointerleave' });
  game.run(2);
  expect([log, input.pointer.cancelled]).toEqual([['enter', 'cancel', 'leave', 'enter', 'leave'], false]);
});
