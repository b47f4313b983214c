import fc from 'fast-check';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { headerOf, rowsOf } from '../../src/cli/sweep/csv.js';
import { takeLock } from '../../src/cli/sweep/lock.js';
import { openJournal } from '../../src/cli/sweep/outputs.js';
import { readPlan, shareOf } from '../../src/cli/sweep/plan.js';
import { Table } from '../../src/cli/sweep/table.js';
import { readAxis } from '../../src/cli/sweep/values.js';
import { read, useFolder } from '../sweep/command.js';

const at = useFolder();
const params = { k: 0, word: '', on: false, any: null, seed: 0, ['__proto__']: 0 };
const definition = { name: 'g', params, setup() {} };
const planOf = (pairs, more = {}) => readPlan({ params: pairs, ...more } as never, definition);

test.each([
  ['k=0:0.5:0.1', [0, 0.1, 0.2, 0.3, 0.4, 0.5]],
  ['k=0.3:-0.3:-.3,7:8, 1e3', [0.3, 0, -0.3, 7, 8, 1000]],
  ['k=1e-7:3.5e-7:1e-7', [1e-7, 2e-7, 3e-7]],
  ['word=1:3,,"a,\\"b",[x,007', ['1:3', '', 'a,"b', '[x', '007']],
  ['any=[1,2],{"a":"],"},null,"x,y",z', [[1, 2], { a: '],' }, null, 'x,y', 'z']],
])('%s gives its values', (pair, values) => {
  expect(readAxis(pair, definition).values).toEqual(values);
});

test.each([
  [['k=0:1:0'], 'never reaches'],
  [['k=2:1'], 'never reaches'],
  [['k=0:1e300:1e-300'], 'more than 100000 values'],
  [['k=1,x'], 'of type number'],
  [['k=1,'], 'of type number'],
  [['k=1e999'], 'Infinity'],
  [['k=1,1.0'], 'twice'],
  [['k=1', 'k=2'], 'twice'],
  [['word="a,b'], 'JSON string'],
  [['k'], 'must look like'],
])('%j is refused', (pairs, message) => {
  expect(() => planOf(pairs)).toThrow(message);
});

test('shards follow one another, and cover every run', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 99 }), fc.integer({ min: 1, max: 30 }), (seeds, parts) => {
      let next = 0;
      for (let part = 1; part <= parts; part++) {
        const { first, count } = shareOf(planOf([], { seeds, shard: [part, parts] }));
        expect([first, Math.abs(count - seeds / parts) < 1]).toEqual([next, true]);
        next += count;
      }
      expect(next).toBe(seeds);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('each column has a name of its own, and only text is guarded', () => {
  const plan = planOf(['seed=-1', '__proto__=2', 'word=-1']);
  expect(headerOf(plan, ['=x', 'error', 'series.word', 'word'])).toBe(
    "param.seed,__proto__,word,seed,ticks,hash,'=x,series.error,series.word,series.series.word,error\n",
  );
  expect(rowsOf(plan, ['a'], 0, { samples: [[1, 'h', [['a', -2.5]]]], error: { message: '+"' } })).toBe(
    `-1,2,'-1,0,1,h,-2.5,\n-1,2,'-1,0,,,,"'+"""\n`,
  );
});

const [CSV, JOURNAL, LOCK] = ['', '.sweep', '.sweep.lock'].map((end) =>
  readFileSync(`test/fixtures/sweep/sample.csv${end}`, 'utf8'),
);

/** Goes on with the sample sweep from files with this text, and gives its CSV. */
function resume(csv, record) {
  const [identity, ...runs] = JOURNAL.trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const out = at('sample.csv');
  for (const path of [out, `${out}.sweep`]) rmSync(path, { force: true });
  writeFileSync(out, csv);
  writeFileSync(`${out}.sweep`, record);
  const journal = openJournal(out, identity);
  journal.sync = () => {};
  try {
    const table = new Table(out, identity, journal, { check() {}, release() {} });
    for (const { run, ...outcome } of runs) {
      table.update();
      if (!journal.has(run)) journal.add(run, outcome);
    }
    table.update();
    return read(out);
  } finally {
    journal.close();
  }
}

test('the sample of version 1 goes on from wherever either file was cut', () => {
  for (let cut = 0; cut <= CSV.length; cut += 3) expect(resume(CSV.slice(0, cut), JOURNAL)).toBe(CSV);
  for (let cut = 0; cut <= JOURNAL.length; cut += 7) expect(resume('', JOURNAL.slice(0, cut))).toBe(CSV);
  expect(resume(CSV, JOURNAL.slice(0, -5))).toBe(CSV);
  expect(resume(CSV, `\ufeff${JOURNAL.replaceAll('\n', '\r\n')}`)).toBe(CSV);
});

test('an edited CSV, a foreign record and a later version are refused', () => {
  for (const edited of ['mine', `${CSV}note`, CSV.replace('\n1,', '\n9,'), CSV.replaceAll('\n', '\r\n')]) {
    expect(() => resume(edited, JOURNAL)).toThrow('not overwritten');
    expect(read(at('sample.csv'))).toBe(edited);
  }
  expect(() => resume('', 'mine')).toThrow('in the way');
  expect(() => resume(CSV, JOURNAL.replace('"version":1', '"version":2'))).toThrow('version 1');
});

test('the lock of a process that has gone is taken, and one that is lost is noticed', async () => {
  const path = at('lock');
  writeFileSync(path, JSON.stringify({ ...JSON.parse(LOCK), host: hostname() }));
  const lock = await takeLock(path, 'out');
  lock.check();
  writeFileSync(path, LOCK);
  expect(() => lock.check()).toThrow('taken over');
  lock.release();
  expect(existsSync(path)).toBe(true);
});
