import { preset } from 'escapement/eslint';
import { Linter } from 'eslint';
import { readdirSync, readFileSync } from 'node:fs';
import { parser } from 'typescript-eslint';
import { expect, test } from 'vitest';
import { SETTABLE } from '../../src/eslint/rules.js';
import { blank } from '../support/index.js';
import { addRandomShape, KINDS } from '../support/shapes.js';

const lint = (code) =>
  new Linter()
    .verify(code, [{ files: ['**/*.ts'], languageOptions: { parser }, ...preset }], 'game.ts')
    .map(({ ruleId, message }) => `${ruleId} ${message}`);
const inGame = (body) =>
  `export default defineGame({ name: 'g', setup(game) { const dot = game.add.circle({ radius: 1 }).with(Tag); ${body} } });`;
const inPage = (body) =>
  `import { mount } from 'escapement/browser'; const view = await mount(definition, null); ${body}`;

test.each([
  [inGame('dot.x = Math.random();'), /repeatable Math\.random.*game\.random/],
  [`const { sin } = Math; ${inGame('')}`, /repeatable Math\.sin/],
  [inGame('dot.x = 2 ** dot.y;'), /repeatable \*\*/],
  [inGame('dot.x **= 2;'), /repeatable \*\*/],
  [inGame('new Date();'), /repeatable Date /],
  [inGame('window.performance.now();'), /repeatable performance\.now/],
  [inGame('setTimeout(() => {}, 9);'), /repeatable setTimeout/],
  [inGame("dot.on('pointerdown', async () => {});"), /synchronous/],
  [inGame('async function wave() {} game.every(9, wave);'), /synchronous/],
  [inGame('game.onCollision(Collider, dot, { async begin() {} });'), /synchronous/],
  [inGame('game.after(9, () => load().then(show));'), /synchronous/],
  [inGame("game.input.isDown('w');"), /known-input.*"KeyW"/],
  [inGame("game.input.bind('quit', 'Esc');"), /known-input.*"Escape"/],
  [inGame('(dot as any).alpha = 0.5;'), /no-stray-property.*opacity/],
  [inGame('for (const each of game.shapes()) each.hp--;'), /no-stray-property.*"hp"/],
  [inGame('game.raycast(0, 0, 1, 1);'), /needs-collider/],
  [inPage('view.game.state.score = 0;'), /no-outside-change/],
  [inPage('view.game.add.label({});'), /no-outside-change/],
])('it finds the fault in %s', (code, message) =>
  expect(lint(code)).toEqual([expect.stringMatching(message)]),
);

test.each([
  inGame(
    "dot.x = Math.sqrt(2) + new Date(0).getTime(); game.input.bind('jump', 'Space'); game.input.pressed('jump');",
  ),
  inGame('const setTimeout = game.after; setTimeout(9); const style = {}; style.alpha = 1;'),
  inPage("setTimeout(() => view.game.send('go', Math.random())); view.game.onEmit('won', async () => {});"),
])('it finds none in %s', (code) => expect(lint(code)).toEqual([]));

test('it finds none in our games, or in a new project', () => {
  const files = ['games', 'template/src'].flatMap((top) =>
    readdirSync(top, { recursive: true })
      .filter((path) => path.endsWith('.ts'))
      .map((path) => `${top}/${path}`),
  );
  expect(files.length).toBeGreaterThan(12);
  expect(files.flatMap((path) => lint(readFileSync(path, 'utf8')))).toEqual([]);
});

test('it knows just the properties that handles have setters for', () => {
  const game = blank();
  const [a, b, c] = [0, 1, 2].map((i) => game.mesh.point(i, i * i, 0));
  const handles = [
    ...KINDS.map((kind) => addRandomShape(game, game.random, kind, { size: 9 })),
    game.add.pen(),
    game.mesh.triangle(a, b, c),
    a,
    ...game.mesh.lines,
  ];
  const settersOf = (at) =>
    at === Object.prototype
      ? []
      : [
          ...Object.entries(Object.getOwnPropertyDescriptors(at)).flatMap(([key, { set }]) =>
            set ? key : [],
          ),
          ...settersOf(Object.getPrototypeOf(at)),
        ];
  expect(new Set(handles.flatMap(settersOf))).toEqual(SETTABLE);
});
