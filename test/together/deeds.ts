// What the random user does, by feature.
import { Collider, defineComponent, Emitter, Gravity, Solid, Spin, Velocity, Walker } from 'escapement';
import { lab } from 'escapement/lab';
import { Body, Joint, physics } from 'escapement/physics';
import { ui } from 'escapement/ui';

export const Loose = defineComponent('Loose');
const Widget = defineComponent('Widget');

/** `act(where)` does a further deed, and `hear(number)` puts an answer into the state. */
export function deedsOf(game, { net, layer, grid, act, hear }) {
  const { random, add, scenes, state, world, mesh } = game;
  const [rigid, widgets, laboratory] = [game.use(physics()), game.use(ui()), game.use(lab())];
  const { players } = game.use(net);
  const place = () => ({ x: random.int(250, 550), y: random.int(380, 480) });
  const some = (size) => random.int(-size, size);
  const cell = () => [random.int(layer.columns), random.int(layer.rows - 1)];
  /** A deed on one of the shapes that have some components, if there is one. */
  const on =
    (terms, deed) =>
    (shapes = game.shapes(...terms)) =>
      shapes.length > 0 && deed(random.pick(shapes));
  const onAny = (deed) => on([Loose], deed);
  const onBody = (deed) => on([Loose, Body], deed);

  function spawn() {
    if (game.shapes(Loose).length > 30) return;
    const shape = random.pick([
      () => add.circle({ ...place(), radius: random.int(5, 14) }),
      () => add.rect({ ...place(), width: random.int(10, 30), height: 20 }),
      () => add.image({ ...place(), source: 'sheet' }),
    ])();
    random.pick([
      () => shape.with(Body, { restitution: random.pick([0, 0.5]) }),
      () => shape.with(Body),
      () => shape.with(Solid, { restitution: random.pick([0, 1]) }).with(Gravity),
      () => shape.with(Walker),
      () => shape.with(Collider).with(Velocity, { x: some(60) }),
    ])();
    shape.with(Loose);
  }

  /** Its listeners act at random, or on the widget itself. */
  function widget(kind, listeners, options) {
    if (game.shapes(Widget).length > 5) return;
    const respond = () =>
      random.pick([
        () => act('widget'),
        () => act('widget'),
        () => made.remove(),
        () => (made.visible = false),
        () => (made.enabled = false),
      ])();
    const made = widgets[kind]({
      ...{ x: random.int(3) * 250, y: random.int(4) * 120, width: 250, height: 120 },
      ...{ focused: random.bool(), hud: random.bool(0.2) },
      ...Object.fromEntries(listeners.map((name) => [name, respond])),
      ...options,
    });
    made.shape.with(Widget);
    game.after(random.int(200, 1500), () => made.alive && made.remove());
    if (random.bool(0.2) && made.alive) widgets.column({ panel: true }).add(made).shape.with(Widget);
  }

  const rarely = (deed) => () => random.bool(0.25) && deed();
  return {
    spawn,
    shapes: [
      spawn,
      onAny((shape) => shape.remove()),
      onAny((shape) => shape.teleport(place().x, place().y)),
      onAny((shape) => shape.move(some(5), some(5))),
      onAny((shape) => (shape.scaleY = random.pick([1, 0.5, 1.5]))),
      onAny((shape) => shape.with(Velocity, { x: some(200), y: some(200) })),
      onAny((shape) => shape.with(Emitter, { rate: 10 })),
      onAny((shape) => shape.has(Walker) && shape.set(Walker, { jump: 300 })),
      onAny((shape) => shape.on(random.pick(['pointerdown', 'pointerenter']), () => act('pointer'))),
      onAny((shape) => game.tween(shape, { opacity: random.float(0.2, 1) }, { duration: 100 })),
      () => game.after(random.int(1, 200), () => act('timer')),
      () => mesh.points.length < 4 && mesh.line(mesh.point(some(99), some(99)), mesh.point(some(99), 0)),
      () => hear(game.raycast(400, 300, place().x, 600)?.distance ?? 0),
      () => hear(game.getElementAt(place().x, place().y)?.id ?? 0),
    ],
    bodies: [
      spawn,
      onBody((shape) => shape.remove()),
      onBody((shape) => shape.without(Body)),
      onBody((shape) =>
        shape.set(Body, { type: random.pick(['dynamic', 'dynamic', 'kinematic', 'static']) }),
      ),
      onBody((shape) => shape.set(Body, { friction: random.int(5) / 4, asleep: random.bool(0.3) })),
      onBody((shape) => shape.set(Spin, { rate: some(300) })),
      onBody((shape) => rigid.impulse(shape, { x: 0, y: some(200) * rigid.massOf(shape) })),
      onBody((a) =>
        onBody((b) => rigid.joint(random.pick(['revolute', 'rope', 'spring']), a === b ? null : a, b))(),
      ),
      () => world.query(Joint).length > 0 && world.entity(random.pick([...world.query(Joint).ids])).remove(),
    ],
    tiles: [
      () => layer.set(...cell(), 0),
      () => layer.set(...cell(), layer.get(...cell())),
      () => layer.set(...cell(), layer.get(0, layer.rows - 1)),
      () => layer.shape.move(some(1), some(1)),
      rarely(() => layer.shape.with(Body, { type: random.pick(['static', 'kinematic']) })),
    ],
    widgets: [
      () => widget('button', ['onClick'], { text: 'Go' }),
      () => widget('toggle', ['onChange'], { text: 'On' }),
      () => widget('slider', ['onChange']),
      () => widget('textField', ['onChange', 'onSubmit'], { maxLength: 4 }),
      () => widget('list', ['onChange', 'onSelect'], { items: ['a', 'b', 'c', 'd', 'e'] }),
      on([Widget], (shape) => shape.remove()),
    ],
    lab: [
      () => grid.set(random.int(8), random.int(6), random.int(3)),
      () => (grid.next.set(grid.values.toReversed()), grid.commit()),
      () => hear(grid.sumAround(random.int(8), random.int(6))),
      () => laboratory.record(random.pick(['a', 'b']), state.heard),
      () => laboratory.set('pull', random.int(500, 1500)),
      () => hear(laboratory.neighbors(world.query(Loose)).at(400, 450, 80)),
    ],
    players: [
      onAny((shape) => random.pick(players).show(shape)),
      onAny((shape) => random.pick(players).camera.follow(shape, { lag: 2000 })),
      () => hear(players.filter(({ input }) => input.isDown('Space')).length),
      () => game.emit('news', [game.tick, state.heard]),
    ],
    scenes: [
      rarely(rarely(() => (scenes.go('level'), (state.depth = 0)))),
      rarely(() => state.depth < 2 && (scenes.push('level', state.depth), state.depth++)),
      rarely(() => state.depth > 0 && (scenes.pop(), state.depth--)),
      rarely(onAny((shape) => (scenes.keep(shape), state.kept.push(shape)))),
    ],
  };
}
