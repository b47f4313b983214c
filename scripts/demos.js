// A short scripted session of each game. They make the gallery's pictures and the committed replays.

export function click(game, x, y) {
  game.input.push({ type: 'pointerdown', x, y });
  game.input.push({ type: 'pointerup', x, y });
  game.run(1);
}

export function hold(game, code, ticks) {
  game.input.push({ type: 'keydown', code });
  game.run(ticks);
  game.input.push({ type: 'keyup', code });
}

export function drag(game, [x0, y0], [x1, y1], ticks = 10) {
  game.input.push({ type: 'pointerdown', x: x0, y: y0 });
  for (let i = 0; i <= ticks; i++) {
    game.input.push({
      type: 'pointermove',
      x: x0 + ((x1 - x0) * i) / ticks,
      y: y0 + ((y1 - y0) * i) / ticks,
    });
    game.run(1);
  }
  game.input.push({ type: 'pointerup', x: x1, y: y1 });
  game.run(1);
}

/** The stage points of two neighbouring gems that make a match when they are swapped. */
export function findMatch({ state }) {
  const kindAt = (i, a, b) => state.gems[i === a ? b : i === b ? a : i]?.children[0].fill;
  const lines = [1, 9].flatMap((n) =>
    state.gems.flatMap((_, i) => (n === 1 && i % 9 > 6 ? [] : [[i, i + n, i + 2 * n]])),
  );
  const pairs = state.gems
    .flatMap((_, a) => [[a, a + 9], ...(a % 9 < 8 ? [[a, a + 1]] : [])])
    .filter(([, b]) => b < 63);
  const pair = pairs.findLast((swap) =>
    lines.some((line) => new Set(line.map((i) => kindAt(i, ...swap))).size === 1),
  );
  return pair.map((i) => [42 + Math.floor(i / 9) * 56, 208 + (i % 9) * 56]);
}

export const matchGems = (game) => drag(game, ...findMatch(game), 4);

export const DEMOS = {
  gems(game) {
    hold(game, 'Enter', 20);
    for (let move = 0; move < 4; move++) {
      while (game.state.busy) game.run(1);
      matchGems(game);
    }
    game.run(20);
  },
  'first-timer': (game) => game.run(500),
  'ball-launcher'(game) {
    for (let i = 0; i < 9; i++) {
      click(game, 100, game.height / 2 + [0, -70, -120, -130, -90, -20, 60, 110, 120][i]);
      game.run(19);
    }
  },
  dodgeball(game) {
    game.run(560);
    for (const enemy of game
      .shapes()
      .filter((shape) => shape.type === 'rect')
      .slice(0, 5)) {
      if (enemy.alive) click(game, 60, Math.round(enemy.y) + 15);
      game.run(15);
    }
    game.run(3);
  },
  duel(game) {
    game.input.push({ type: 'keydown', code: 'ArrowLeft' });
    hold(game, 'ArrowUp', 33);
    hold(game, 'KeyD', 62);
    game.input.push({ type: 'keyup', code: 'ArrowLeft' });
    game.input.push({ type: 'keydown', code: 'ArrowRight' });
    hold(game, 'KeyA', 52);
    game.input.push({ type: 'keyup', code: 'ArrowRight' });
    game.input.push({ type: 'keydown', code: 'KeyS' });
    hold(game, 'Space', 10);
    hold(game, 'Enter', 16);
  },
  shapes(game) {
    drag(game, [700, 270], [706, 264]);
    game.run(80);
  },
  pen(game) {
    game.send('lab:speed', 0.85);
    game.run(70);
  },
  sketchpad(game) {
    drag(game, [700, 500], [670, 510]);
    const { x, y, z } = game.mesh.points.reduce((a, b) => (b.y - b.z > a.y - a.z ? b : a));
    const from = game.camera3d.project(x, y, z);
    drag(game, [Math.round(from.x), Math.round(from.y)], [Math.round(from.x) + 20, Math.round(from.y) - 30]);
  },
  breakout(game) {
    const ball = game.shapes().find((shape) => shape.type === 'circle');
    click(game, 400, 500);
    for (let i = 0; i < 4000 && game.state.score < 16; i += 4) {
      game.input.push({ type: 'pointermove', x: Math.round(ball.x) + ((i >> 7) % 3) * 20 - 20, y: 500 });
      game.run(4);
    }
    game.run(8);
  },
  asteroids(game) {
    game.input.push({ type: 'keydown', code: 'Space' });
    hold(game, 'ArrowLeft', 270);
    hold(game, 'ArrowUp', 26);
  },
  life(game) {
    game.run(420);
    drag(game, [250, 330], [550, 330], 6);
    game.run(75);
  },
  swarm: (game) => drag(game, [420, 400], [760, 340], 100),
  sorting(game) {
    game.send('lab:speed', 0.85);
    game.send('command', 'Start');
    game.run(55);
  },
  flock(game) {
    game.run(90);
    game.send('lab:vision', 42);
    game.run(70);
  },
  epidemic(game) {
    game.run(200);
    game.send('lab:r0', 4);
    game.run(130);
  },
  catapult(game) {
    drag(game, [300, 300], [380, 60], 4);
    game.run(70);
    hold(game, 'KeyZ', 10);
    drag(game, [400, 250], [560, 190], 4);
    game.run(62);
  },
  pendulums(game) {
    game.run(760);
    game.send('lab:gravity', 450);
    game.run(140);
  },
  dungeon(game) {
    hold(game, 'Enter', 2);
    for (const [code, swings] of [
      ['ArrowRight', 8],
      ['ArrowUp', 4],
    ]) {
      game.input.push({ type: 'keydown', code });
      for (let swing = 0; swing < swings; swing++) hold(game, 'Space', 25);
      game.input.push({ type: 'keyup', code });
    }
    game.run(25);
    hold(game, 'Space', 6);
  },
  platformer(game) {
    hold(game, 'Space', 2);
    game.run(5);
    game.input.push({ type: 'keydown', code: 'ArrowRight' });
    game.run(78);
    hold(game, 'Space', 22);
  },
};
