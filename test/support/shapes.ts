// Random shapes of every kind. This runs in the browser too, so it imports nothing.
export const KINDS = [
  'rect',
  'rounded',
  'oval',
  'circle',
  'line',
  'arc',
  'pie',
  'polygon',
  'label',
  'image',
  'group',
];

export function addRandomShape(game, random, kind, { x, y, size, ...style }) {
  const [width, height] = [random.float(0.3, 1) * size, random.float(0.3, 1) * size];
  const sweep = { startAngle: random.float(-400, 400), sweepAngle: random.float(-400, 400) };
  const { add } = game;
  const place = { x, y, ...style };
  switch (kind) {
    case 'rect':
    case 'oval':
      return add[kind]({ ...place, width, height });
    case 'rounded':
      return add.rect({ ...place, width, height, corner: random.float(0, size / 2) });
    case 'circle':
      return add.circle({ ...place, radius: width / 2 });
    case 'line':
      return add.line({ ...place, x0: 0, y0: 0, x1: width, y1: height - size / 2 });
    case 'arc':
      return add.arc({ ...place, width, height, ...sweep, fill: null, stroke: style.fill ?? 'black' });
    case 'pie':
      return add.arc({ fill: 'black', ...place, width, height, ...sweep });
    case 'polygon':
      return add.polygon({
        ...place,
        points: Array.from({ length: 2 * (3 + random.int(6)) }, () => random.float(-size / 2, size / 2)),
      });
    case 'label':
      return add.label({ ...place, text: 'Wide\nit', font: `${Math.min(size / 3, 500)}px serif` });
    case 'image':
      return add.image({ ...place, source: 'dot', width, height });
    default:
      return add.group({ x, y }).add(
        ...['oval', 'polygon'].map((part) =>
          addRandomShape(game, random, part, {
            ...style,
            x: random.float(0, width / 2),
            y: 0,
            size,
          }).rotate(random.float(0, 90)),
        ),
      );
  }
}

export function distort(shape, random) {
  if (random.int(3) === 0) shape.anchor = [random.float(), random.float()];
  if (random.int(3) > 0) shape.rotate(random.float(-360, 360));
  if (random.int(2) === 0)
    shape.scaleBy(random.float(0.5, 1.6) * random.pick([1, 1, -1]), random.float(0.5, 1.6));
  return shape;
}
