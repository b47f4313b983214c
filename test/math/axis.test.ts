import { expect, test } from 'vitest';
import { Spread } from '../../src/cli/sweep/summary.js';
import { drawChart } from '../../src/cli/sweep/svg.js';
import { linearAxis } from '../../src/math/axis.js';
import { brief } from '../../src/plugins/lab/page/dom.js';
import { scaleOf } from '../../src/plugins/lab/page/scale.js';
import { range, seeded } from '../support/index.js';

const labelsOf = ({ marks }) => marks.map(({ label }) => label).join(' ');
const { MAX_VALUE, MIN_VALUE } = Number;

const CASES = [
  [0, 100, '0 20 40 60 80 100'],
  [-0.3, 0.3, '-0.2 0 0.2'],
  [0, 0, '-1 -0.5 0 0.5 1'],
  [5, 5, '4.6 4.8 5 5.2 5.4'],
  [-5, -5, '-5.4 -5.2 -5 -4.8 -4.6'],
  [0.3, 0.1 + 0.2, '0.28 0.3 0.32'],
  [1e-26, 4e-26, '1e-26 2e-26 3e-26 4e-26'],
  [0, 3e40, '0 1e40 2e40 3e40'],
  [1e9, 1e9 + 0.003, '1000000000 1000000000.001 1000000000.002 1000000000.003'],
  [-1.7e308, 1.7e308, '-1e308 0 1e308'],
  [0, 4 * MIN_VALUE, '0 5e-324 1e-323 1.5e-323 2e-323'],
];

test.each(CASES)('an axis from %d to %d is marked %s', (low, high, labels) => {
  expect(labelsOf(linearAxis(low, high, 6))).toBe(labels);
});

test('values of any size and spread fill the axis, and each label stands where its number does', () => {
  const random = seeded(1);
  const faults = range(3000).flatMap(() => {
    const low = random.float(-10, 10) * 10 ** random.int(-290, 290);
    const high = low + Math.abs(low) * 10 ** random.float(-12.5, 3);
    const { place, marks } = linearAxis(low, high, 6);
    const expected = (value) => (0.05 + (value - low) / (high - low)) / 1.1;
    const isRight =
      marks.length >= 2 &&
      marks.length <= 6 &&
      [low, (low + high) / 2, high].every((value) => Math.abs(place(value) - expected(value)) < 0.005) &&
      marks.every(({ place: at, label }) => Math.abs(at - expected(Number(label))) < 0.005);
    return isRight ? [] : [[low, high]];
  });
  expect(faults).toEqual([]);
});

test('a logarithmic scale leaves out what is not above zero, and keeps the rest off its ends', () => {
  const scale = scaleOf([0, -3, 1, 1000], true);
  expect([labelsOf(scale), [0, -3, 1, 1000].map(scale.place)]).toEqual([
    '1 10 100 1000',
    [null, null, 0.04, expect.closeTo(0.96)],
  ]);
  expect(labelsOf(scaleOf([MIN_VALUE, MAX_VALUE], true))).toBe('1e-200 1 1e200');
  expect(labelsOf(scaleOf([1e-26], true))).toBe('1e-26 1e-25');
  expect(scaleOf([0, -1], true).marks).toEqual([]);
});

test('a legend writes any number in the digits that it is given', () => {
  expect([1.5e-26, 1e20, -MAX_VALUE, 123456.7, 0.25].map((value) => brief(value, 5))).toEqual([
    '1.5e-26',
    '1e20',
    '-1.7977e308',
    '123457',
    '0.25',
  ]);
  expect(brief(1e9 + 0.002, 14)).toBe('1000000000.002');
});

test.each(CASES)("a sweep's chart from %d to %d has its points and labels in the picture", (low, high) => {
  const points = [low, high].map((x) => ({ x, y: Object.assign(new Spread(), { n: 1, mean: x }) }));
  const svg = drawChart({ title: 't', xLabel: 'x', lines: [{ label: '', points }] });
  const all = (pattern) => [...svg.matchAll(pattern)].map(([, ...parts]) => parts);
  const dots = all(/<circle cx="(.*?)" cy="(.*?)"/g).map(([x, y]) => x > 58 && x < 462 && y > 12 && y < 244);
  const upright = all(/<text x="([^"]*)"[^>]*"end">(.*?)</g).map(([x, label]) => x >= 8 * label.length);
  const across = all(/<text x="([^"]*)"[^>]*"middle">(.*?)</g).map(([x, { length }]) => [
    x - 4 * length,
    Number(x) + 4 * length,
  ]);
  const edges = [0, ...across.flat(), 480];
  expect(svg).not.toMatch(/NaN|Infinity/);
  expect([dots, new Set(upright), across.length > 0]).toEqual([[true, true], new Set([true]), true]);
  expect(edges).toEqual([...edges].sort((a, b) => a - b));
});
