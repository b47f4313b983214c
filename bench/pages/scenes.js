// The scenes of the render suites. Each builds itself with an engine's verbs, and returns its work for one frame.
const COLORS = [0xff6b6b, 0x4fd6a0, 0xf5b942, 0x5aa9ff];
/** From 0 to 1 and back in 128 steps. */
const WAVE = Float64Array.from({ length: 128 }, (_, i) => 0.5 - Math.cos((i * Math.PI) / 64) / 2);

/** Evenly spread points. */
const spread = (count, width = 800, height = 600) =>
  [0.6180339887, 0.7548776662].map((step, axis) =>
    Float64Array.from({ length: count }, (_, i) => 20 + ((i * step) % 1) * ((axis ? height : width) - 40)),
  );

/** A scene of `count` objects of a kind. `change` is given them, their homes and the number of the frame. */
const crowd =
  (change) =>
  (api, { kind, count }) => {
    const [xs, ys] = spread(count);
    const all = Array.from({ length: count }, (_, i) => api.add(kind, COLORS[i % 4]));
    all.forEach((each, i) => api.move(each, xs[i], ys[i]));
    let n = 0;
    return () => change(api, all, ++n, xs, ys, kind);
  };

function moveAll({ move }, all, n, xs, ys) {
  const shift = WAVE[n & 127] * 15;
  for (let i = 0; i < all.length; i++) move(all[i], xs[i] + shift, ys[i]);
}

function groups({ add, group, move, turn }, { kind, count }) {
  const [xs, ys] = spread(count / 5);
  const all = Array.from(xs, () => group());
  for (const each of all) for (let k = 0; k < 5; k++) move(add(kind, COLORS[k % 4], each), k * 8 - 16, 0);
  let n = 0;
  return () => {
    const shift = WAVE[++n & 127] * 15;
    for (let i = 0; i < all.length; i++) {
      move(all[i], xs[i] + shift, ys[i]);
      turn(all[i], n * 2 + i);
    }
  };
}

function swarm(api, { count }) {
  const [xs, ys] = spread(count);
  const shifted = xs.map((x) => x + 1.5);
  const place = api.swarm(count);
  let n = 0;
  return () => place(n++ & 1 ? xs : shifted, ys);
}

/** A level of 60 by 40 tiles, 300 animated walkers sorted by y, 200 bullets, 500 sparks and 22 labels, under a moving camera. */
function mixed({ add, group, label, remove, move, moveSorted, fade, scale, show, write, look }) {
  for (let i = 0; i < 2400; i++) {
    const tile = add('tiles');
    move(tile, (i % 60) * 32 + 16, Math.floor(i / 60) * 32 + 16);
    show(tile, (i * i) % 4);
  }
  const [xs, ys] = spread(500, 1920, 1280);
  const crowded = group(true);
  const walkers = Array.from({ length: 300 }, () => add('sprites', 0, crowded));
  const [sparks, bullets] = [group(), group()];
  const dots = Array.from({ length: 500 }, (_, i) => add('sprites', COLORS[i % 4], sparks));
  const shots = Array.from({ length: 200 }, () => add('circles', 0xffffff, bullets));
  const names = Array.from({ length: 20 }, (_, i) => label(`Walker ${i}`, false));
  const [score, title] = [label('0', true), label('Level 1', true)];
  move(score, 20, 20);
  move(title, 700, 20);
  let n = 0;
  return () => {
    n++;
    look(700 + WAVE[(n >> 1) & 127] * 200 + (n & 1), 640, 1, 0);
    for (let i = 0; i < 300; i++) {
      const [x, y] = [xs[i] + WAVE[(n + i) & 127] * 60, ys[i] + WAVE[(n + i * 7) & 127] * 60];
      moveSorted(walkers[i], x, y);
      if ((n + i) % 6 === 0) show(walkers[i], ((n + i) / 6) & 3);
      if (i < 20) move(names[i], x, y - 20);
    }
    for (let k = 0; k < 4; k++) {
      remove(shots[(n * 4 + k) % 200]);
      shots[(n * 4 + k) % 200] = add('circles', 0xffffff, bullets);
    }
    for (let i = 0; i < 200; i++) move(shots[i], xs[i] + ((n + 50 - (i >> 2)) % 50) * 6, ys[i]);
    for (let i = 0; i < 500; i++) {
      const age = ((n + i) % 40) / 40;
      move(dots[i], 800 + (xs[i] - 960) * age * 0.2, 640 + (ys[i] - 640) * age * 0.2);
      fade(dots[i], 1 - age);
      scale(dots[i], 1 - age * 0.4);
    }
    if (n % 10 === 0) write(score, `Score ${n}`);
  };
}

export const SCENES = {
  move: crowd(moveAll),
  tint: crowd(({ tint }, all, n) => {
    for (let i = 0; i < all.length; i++) tint(all[i], COLORS[(i + n) & 3]);
  }),
  opacity: crowd(({ fade }, all, n) => {
    for (let i = 0; i < all.length; i++) fade(all[i], 0.3 + WAVE[(i + n) & 127] * 0.7);
  }),
  scale: crowd(({ scale }, all, n) => {
    for (let i = 0; i < all.length; i++) scale(all[i], 0.7 + WAVE[(i + n) & 127] * 0.6);
  }),
  frame: crowd((api, all, n, xs, ys) => {
    moveAll(api, all, n, xs, ys);
    for (let i = n % 5; i < all.length; i += 5) api.show(all[i], Math.floor(n / 5) & 3);
  }),
  churn: crowd((api, all, n, xs, ys, kind) => {
    for (let k = n * 25; k < n * 25 + 25; k++) {
      const i = (k * 1999) % all.length;
      api.remove(all[i]);
      all[i] = api.add(kind, COLORS[i % 4]);
    }
    moveAll(api, all, n, xs, ys);
  }),
  zoom: crowd(({ look }, _, n) => look(400, 300, 1 + WAVE[n & 127] * 0.5, 0)),
  pan: crowd(({ look }, _, n) => look(300 + WAVE[n & 127] * 200, 300, 1, 0)),
  turn: crowd(({ look }, _, n) => look(400, 300, 1, n)),
  rest: crowd(() => {}),
  groups,
  swarm,
  mixed,
};
