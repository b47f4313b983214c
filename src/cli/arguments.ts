import { parseArgs } from 'node:util';
import type { GameDefinition } from '../game/definition.js';
import type { ServeOptions } from '../server/serve.js';
import { reasonOf, UsageError } from './problem.js';
import { readServeOptions, SERVE_FLAGS } from './serve-arguments.js';

export const HELP = `Usage: escapement <command> [options]

Commands:
  run <game>       Run a game without a browser, and print its hash and state
  profile <game>   Run it, and print the time spent in each system
  verify <game>    Run it twice and seek in it, and name what is not reproducible
  sweep <game>     Run it for each combination of params and each seed, and write a CSV
  serve            Run rooms for online games, until it is stopped
  new <dir>        Start a project in a folder

<game> is a TypeScript or JavaScript file that default-exports a definition,
a folder with a game.ts, or the name of such a folder under games/.

Options:
  --ticks N        How many ticks to run (default: 600, or the replay's length)
  --seed N         The seed (default: 0); sweep: the first seed
  --param k=v      Override a param; may be repeated
                   sweep: also a list, k=1,2,3, or a range, k=FROM:TO:STEP
  --replay FILE    Take the seed, params and input from a replay, and check it
  --record FILE    run: write a replay; verify: where to write that of a fault
  --fuzz           verify: play it at random, and write a short replay of a fault
  --peers N        verify: play it online as N peers, over a simulated network
  --delay MS       verify --peers: the time from a peer to the room (default: 100)
  --trace FILE     profile: write a trace for Chrome's performance panel or Perfetto
  --compare GAME   profile: set another version beside it, system by system
  --budget MS      profile: fail if more than 1 tick in 20 takes longer than this
  --seeds N        sweep: how many seeds for each combination (default: 1)
  --out FILE       sweep: the CSV to write, or to go on with (default: sweep.csv)
  --every N        sweep: write a row for every Nth tick, and not only the last
  --plot FILE      sweep: write an HTML report
  --workers N      sweep: how many threads (default: one for each core)
  --shard I/N      sweep: run only part I of N, counting from 1
  --no-install     new: do not run npm install
  --json           Print the result, or the error, as JSON
  -h, --help       Show this
  -v, --version    Show the version

Options of serve:
  --port N            The port; 0 picks a free one (default: 2567)
  --host ADDRESS      Listen there, such as on 0.0.0.0 (default: 127.0.0.1)
  --origin URL        Allow only this site's pages; may be repeated
                      (default: on loopback, pages from this machine; else all)
  --max-rooms N       Rooms at once (default: 1000)
  --max-clients N     Connections at once (default: 4000)
  --max-spectators N  Spectators in a room (default: 32)
  --max-rate N        Messages a second from a client (default: 200)
  --max-log BYTES     A room's log (default, and at most: 31457280)
  --idle SECONDS      Drop a client that answers no ping for so long (default: 30)
  --hold SECONDS      Keep a seat for so long after a cut (default: 120)

Exit codes: 0 success; 1 the game threw, differs from its replay, is not
reproducible or is over its budget; 2 a bad argument or file.
`;

const OPTIONS = {
  ...SERVE_FLAGS,
  ticks: { type: 'string' },
  seed: { type: 'string' },
  param: { type: 'string', multiple: true },
  replay: { type: 'string' },
  record: { type: 'string' },
  trace: { type: 'string' },
  compare: { type: 'string' },
  budget: { type: 'string' },
  seeds: { type: 'string' },
  out: { type: 'string' },
  every: { type: 'string' },
  plot: { type: 'string' },
  workers: { type: 'string' },
  shard: { type: 'string' },
  fuzz: { type: 'boolean' },
  peers: { type: 'string' },
  delay: { type: 'string' },
  'no-install': { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const SHARED = ['ticks', 'seed', 'param', 'replay', 'json'];
const ALLOWED = {
  run: [...SHARED, 'record'],
  profile: [...SHARED, 'trace', 'compare', 'budget'],
  verify: [...SHARED, 'fuzz', 'record', 'peers', 'delay'],
  sweep: ['ticks', 'seed', 'param', 'json', 'seeds', 'out', 'every', 'plot', 'workers', 'shard'],
  serve: [...Object.keys(SERVE_FLAGS), 'json'],
  new: ['no-install', 'json'],
};

export interface Arguments {
  readonly command: keyof typeof ALLOWED | 'help' | 'version';
  readonly target: string;
  readonly ticks?: number;
  readonly seed?: number;
  readonly params: readonly string[];
  readonly replay?: string;
  readonly record?: string;
  readonly trace?: string;
  readonly compare?: string;
  readonly budget?: number;
  readonly seeds?: number;
  readonly out?: string;
  readonly every?: number;
  readonly plot?: string;
  readonly workers?: number;
  readonly shard?: readonly [part: number, parts: number];
  readonly fuzz?: boolean;
  readonly peers?: number;
  readonly delay?: number;
  readonly serve?: ServeOptions;
  readonly install: boolean;
}

function wholeNumber(name: string, text: string | undefined, least: number): number | undefined {
  if (text === undefined) return undefined;
  if (text.trim() !== '' && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
  throw new UsageError(
    `--${name} must be a whole number${least >= 0 ? ` from ${least}` : ''}, but is "${text}".`,
  );
}

function milliseconds(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const value = /^[\d.e+-]+$/i.test(text) ? Number(text) : NaN;
  if (value > 0 && value < Infinity) return value;
  throw new UsageError(`--${name} must be a number of milliseconds above 0, such as 2.5, but is "${text}".`);
}

function shard(text: string | undefined): Arguments['shard'] {
  if (text === undefined) return undefined;
  const [part, parts] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).slice(1).map(Number);
  if (part >= 1 && part <= parts) return [part, parts];
  throw new UsageError(`--shard must be I/N, with I from 1 to N, such as 1/4, but is "${text}".`);
}

function parse(argv: string[]) {
  // A negative number after a flag is its value, and not another flag.
  const args = argv.flatMap((word, i) =>
    /^-\d/.test(argv[i + 1]) && word.startsWith('--')
      ? `${word}=${argv[i + 1]}`
      : /^-\d/.test(word) && argv[i - 1]?.startsWith('--')
        ? []
        : word,
  );
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${reasonOf(error).split(/\.\s/)[0]}. See escapement --help.`);
  }
}

export function readArguments(argv: string[]): Arguments {
  const { values, positionals } = parse(argv);
  const [command, target, ...extra] = positionals;
  if (values.help || command === 'help' || values.version)
    return { command: values.version ? 'version' : 'help', target: '', params: [], install: false };
  if (!Object.hasOwn(ALLOWED, command))
    throw new UsageError(
      command
        ? `"${command}" is not a command. Use run, profile, verify, sweep, serve or new.`
        : `a command is needed.\n\n${HELP}`,
    );
  const name = command as keyof typeof ALLOWED;
  if (name === 'serve' && target !== undefined)
    throw new UsageError('serve takes no game, since rooms never run one. See escapement --help.');
  if (name !== 'serve' && (!target || extra.length > 0))
    throw new UsageError(`${name} takes one ${name === 'new' ? 'folder' : 'game'}. See escapement --help.`);
  const stray = Object.keys(values).find((option) => !ALLOWED[name].includes(option));
  if (stray) throw new UsageError(`${name} has no --${stray}. See escapement --help.`);
  if (values.replay !== undefined && (values.seed !== undefined || values.param))
    throw new UsageError('a replay has its own seed and params. Leave out --seed and --param.');
  if (values.fuzz && values.replay !== undefined)
    throw new UsageError('--fuzz makes its own input. Leave out --replay.');
  if (name === 'verify' && values.record !== undefined && !values.fuzz && values.peers === undefined)
    throw new UsageError('verify takes --record only with --fuzz or --peers.');
  const { replay, record, trace, fuzz, param: params = [] } = values;
  return {
    command: name,
    target,
    ticks: wholeNumber('ticks', values.ticks, 0),
    seed: wholeNumber('seed', values.seed, -Infinity),
    params,
    replay,
    record,
    trace,
    compare: values.compare,
    budget: milliseconds('budget', values.budget),
    seeds: wholeNumber('seeds', values.seeds, 1),
    out: values.out,
    every: wholeNumber('every', values.every, 1),
    plot: values.plot,
    workers: wholeNumber('workers', values.workers, 1),
    shard: shard(values.shard),
    fuzz,
    peers: wholeNumber('peers', values.peers, 2),
    delay: wholeNumber('delay', values.delay, 0),
    serve: name === 'serve' ? readServeOptions(values) : undefined,
    install: !values['no-install'],
  };
}

/** A value is JSON, unless the param's default is a string. */
export function readParams(
  pairs: readonly string[],
  { params = {} }: Pick<GameDefinition, 'params'>,
): Record<string, unknown> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, key, text] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (key === undefined) throw new UsageError(`--param must look like name=value, but is "${pair}".`);
      try {
        return [key, typeof Reflect.get(params, key) === 'string' ? text : JSON.parse(text)];
      } catch {
        return [key, text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text];
      }
    }),
  );
}
