// The mistakes that are easy to make in a generator, each with its remedy.
import { EscapementError, fail, show } from '../errors/error.js';

const tagOf = (value: unknown): unknown =>
  (value as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag];

/** What a value is in words, and what was probably meant by yielding it. */
function diagnose(value: unknown): [what: string, remedy: string] {
  const tag = tagOf(value);
  if (tag === 'Generator') return ['a generator', 'To run it to its end, write `yield* f()`, with a star.'];
  if (tag === 'GeneratorFunction') return ['a generator function', 'Call it, and add a star: `yield* f()`.'];
  if (tag === 'Promise' || tag === 'AsyncGenerator')
    return ['asynchronous', 'That could not be replayed. Write a `function*`, and run it with `yield* f()`.'];
  if (typeof value === 'function') return ['a function', 'Call it, as in `yield a.delay()`.'];
  if (typeof value === 'number')
    return [show(value), `To wait that long, write \`yield a.pause(${value})\`.`];
  if (typeof value === 'object' && value && 'kind' in value && 'amount' in value)
    return [`a ${String(value.kind)}`, 'Yield that by itself.'];
  return [show(value), 'A bare `yield` waits for the next tick.'];
}

export function refuseYield(name: string, expected: string, value: unknown): never {
  const [what, remedy] = diagnose(value);
  fail('invalid-value', 'animator', `${name} must be ${expected}, but is ${what}. ${remedy}`);
}

export function refuseStartedBody(body: unknown): void {
  if (tagOf(body) === 'Generator')
    fail(
      'invalid-value',
      'game.animator',
      'the body must be a function, but is a generator. Write `game.animator((a) => f(a))`, so that it can be re-run.',
    );
}

/** Adds the remedy to the language's error for a star too many, where the JavaScript engine's message tells that. */
export function explainDelegation(error: unknown): unknown {
  if (!(error instanceof TypeError && error.message.startsWith('yield*'))) return error;
  const remedy =
    'Yield a pause, a delay or a tween without the star, and call a plain function without `yield`.';
  return new EscapementError('invalid-value', `animator: \`yield*\` takes a generator. ${remedy}`, {
    cause: error,
  });
}
