// The tags of sheets that Aseprite exports from several sprites, split by layers or tags, or without empty frames.
import { loadGame } from 'escapement';
import { tiles } from 'escapement/tiles';
import { expect, test } from 'vitest';
import { underRules } from '../../support/index.js';
import { png } from './sprite-files.js';

/** `frames` are like `hero:012`, for three frames of `hero`; `tags` like `walk:0-1`. */
async function open(frames: string, tags: string, { rules = 3, ending = '.aseprite' } = {}) {
  const names = frames.split(', ').flatMap((each) => {
    const [stem, numbers] = each.split(':');
    return numbers ? [...numbers].map((number) => `${stem} ${number}${ending}`) : stem + ending;
  });
  const frameTags = tags.split(', ').map((each) => {
    const [name, from, to] = each.split(/[:-]/);
    return { name, from: Number(from), to: Number(to) };
  });
  const json = JSON.stringify({
    frames: names.map((filename) => ({ filename, frame: { x: 0, y: 0, w: 1, h: 1 }, duration: 10 })),
    meta: { app: 'https://www.aseprite.org/', frameTags },
  });
  const plugin = tiles({ sprites: { sheet: 'sheet.json' } });
  const definition = await loadGame(
    { name: 'tags', tickRate: 100, plugins: [plugin], setup() {} },
    { read: (url) => (url === 'sheet.json' ? json : png(1, 1)) },
  );
  const game = underRules(rules, definition, { capacity: 16 });
  const { sprite, play, showing } = game.use(plugin);
  /** The indices in the sheet of the frames that a tag shows. */
  const framesOf = (tag: string): string => {
    const shape = sprite('sheet');
    let shown = '';
    for (play(shape, tag, { loop: false }); !showing(shape).ended; game.run(1)) shown += shape.frame;
    return shown;
  };
  return { framesOf, warnings: game.warnings.map(({ message }) => message).join('\n') };
}

const NONE = /^$/;

test.each([
  ['hero:0123, slime:012', 'idle:0-1, walk:2-3, ooze:0-2', { idle: '01', walk: '23', ooze: '456' }, NONE],
  ['hero:01, coin, slime:0123', 'ooze:1-3', { ooze: '456' }, NONE],
  ['hero:01, slime:01', 'walk:0-1, ooze:0-1', { walk: '01', ooze: '23' }, /"ooze".*"slime" is assumed/],
  ['hero:01, slime:01', 'hero/go:0-1, slime/go:0-1', { 'hero/go': '01', 'slime/go': '23' }, NONE],
  ['hero:01, slime:012', 'go:0-1, go:0-2', { go: '01', 'hero/go': '01', 'slime/go': '234' }, /"slime\/go"/],
  ['hero (Body):012, hero (Hat):02', 'go:1-2', { go: '12', 'hero (Hat)/go': '4' }, /"hero \(Hat\)\/go"/],
  ['hero #go:01, hero #go_up:01', 'go:1-2, go_up:5-6', { go: '01', go_up: '23' }, NONE],
  ['hero #all:0123, hero #end:01', 'all:0-3, end:2-3', { all: '0123', end: '45' }, NONE],
  ['hero #go:01, slime #go:01', 'go:0-1, go:0-1', { 'hero/go': '01', 'slime/go': '23' }, /first is played/],
  ['hero #go:01', 'go:4-5', { go: '01' }, NONE],
  ['hero:02345', 'idle:0-2, walk:3-5', { idle: '01', walk: '234' }, /leave out frames/],
  ['hero:123', 'idle:0-1, walk:2-3', { idle: '0', walk: '12' }, /leave out frames/],
  ['hero:03', 'idle:0-0, gone:1-2, walk:3-3', { walk: '1' }, /"gone": the sheet has none of its frames/],
  ['hero:01, slime:01', 'walk:0-1, ooze:0-2', { ooze: '012' }, /cannot be matched/],
])('the frames %s with the tags %s play %j', async (frames, tags, expected, warning) => {
  const { framesOf, warnings } = await open(frames, tags);
  expect(Object.fromEntries(Object.keys(expected).map((tag) => [tag, framesOf(tag)]))).toEqual(expected);
  expect(warnings).toMatch(warning);
});

test.each([
  'hero:01234',
  'hero:12345',
  'idle:01, walk:234',
  'idle:01, walk:012',
  'a:01, b:012',
  'a, b, c, d, e',
])('one whole sprite whose frames are named %s counts from its first', async (frames) => {
  const { framesOf, warnings } = await open(frames, 'idle:0-1, walk:2-4', { ending: '' });
  expect([framesOf('idle'), framesOf('walk'), warnings]).toEqual(['01', '234', '']);
});

test("under rules 2 every tag counts from the sheet's first frame", async () => {
  const { framesOf } = await open('hero:01, slime:012', 'walk:0-1, ooze:0-2', { rules: 2 });
  expect(framesOf('ooze')).toBe('012');
});
