import { createGame, loadGame, verifyGame } from 'escapement';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(path, 'utf8');
const FOLDER = resolve('.cache/samples');

/** A sample that makes no game of its own is the body of a `setup`, or code beside a game. */
const samples = PAGES.flatMap((page) =>
  [...read(page).matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code], i) => {
    const whole = /defineGame|createGame|mount(Lab)?\(|serve\(|attachDevtools/.test(code);
    const lines = code.split('\n');
    const [imports, body] = [true, false].map((wanted) =>
      lines.filter((line) => line.startsWith('import ') === wanted).join('\n'),
    );
    const wrapped = `${imports}\nexport function use(game: import('escapement').Game) {\n${body}\n}`;
    return { name: `${page.replace(/\W/g, '-')}-${i}`, code: whole ? code : wrapped };
  }),
);

rmSync(FOLDER, { recursive: true, force: true });
for (const folder of ['src', 'test']) mkdirSync(join(FOLDER, folder), { recursive: true });
const pathOf = ({ name }) => join(FOLDER, 'test', `${name}.ts`);
for (const sample of samples) writeFileSync(pathOf(sample), sample.code);
// The tutorial's test imports the tutorial's game.
writeFileSync(join(FOLDER, 'src/game.ts'), samples.find(({ name }) => name === 'docs-tutorial-md-1').code);

// The pages import a game that lies beside them.
writeFileSync(
  join(FOLDER, 'test/game.ts'),
  samples.find(({ name }) => name === 'docs-lab-tutorial-md-0').code,
);

test('every sample compiles against the built package', () => {
  const options = {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
  };
  const problems = ts.getPreEmitDiagnostics(ts.createProgram(samples.map(pathOf), options));
  expect(
    problems.map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    ),
  ).toEqual([]);
  expect(samples.length).toBeGreaterThan(20);
});

test.each(samples.filter(({ code }) => /export (default|function use)/.test(code)))(
  'the sample $name runs',
  async (sample) => {
    const { default: definition, use } = await import(pathOf(sample));
    if (definition) return expect(verifyGame(await loadGame(definition)).ok).toBe(true);
    const assets = {
      images: { hero: { url: 'hero.png', frameWidth: 16, frameHeight: 16 } },
      sounds: { music: 'a', hit: 'b' },
    };
    const game = createGame({ name: 'sample', assets, setup() {} });
    use(game);
    game.run(300);
    expect(game.tick).toBe(300);
  },
);

// This registers the tutorial's own test.
await import(pathOf({ name: 'docs-tutorial-md-2' }));

test('every link leads to a file and a heading', () => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)]
      .filter(([, file, anchor]) =>
        ((target) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)))(
          file ? join(dirname(page), file) : page,
        ),
      )
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('every table has one head, and as many cells in each row', () => {
  const malformed = PAGES.flatMap((page) =>
    (
      read(page)
        .replace(/```[^]*?```/g, '')
        .match(/(?:^\|.*\n)+/gm) ?? []
    )
      .map((table) => table.trim().split('\n'))
      .filter(
        (rows) =>
          !/^\| ---/.test(rows[1]) || new Set(rows.map((row) => row.split(/(?<!\\)\|/).length)).size > 1,
      )
      .map(([head]) => `${page} ${head}`),
  );
  expect(malformed).toEqual([]);
});

test('every error and warning code is explained', () => {
  const codes = (text, pattern) => [...text.matchAll(pattern)].map(([, code]) => code);
  expect(codes(read('docs/errors.md'), /^\| `([\w-]+)` \|/gm)).toEqual(
    codes(read('src/errors/error.ts') + read('src/errors/warnings.ts'), /\| '([\w-]+)'/g),
  );
});
