import { EscapementError } from 'escapement';
import type { Game, PluginHost } from 'escapement';
import { FUNCTION, must } from '../rules.js';
import { declarationsIn, ruleOf } from './live.js';
import type { Declaration, LiveValue } from './live.js';

const messageOf = (name: string): string => `lab:${name}`;

/** The present values of a game's live params. A change comes as a message, and so is recorded. */
export class LiveParams {
  readonly declarations: readonly Declaration[];
  /** Replaced and never edited, so that a snapshot is a reference. */
  private values: readonly LiveValue[];
  /** Whether the message that is being delivered has changed its param. */
  private changed = false;

  constructor(
    private readonly game: Game,
    host: PluginHost,
  ) {
    this.declarations = declarationsIn(host.defaults);
    this.values = this.declarations.map((param) =>
      must('params', param.name, Reflect.get(game.params, param.name) as LiveValue, ruleOf(param)),
    );
    host.keep({ save: () => this.values, load: (saved) => void (this.values = saved) });
    this.declarations.forEach((param, index) => {
      const [what, test] = ruleOf(param);
      host.param(param.name, () => this.values[index]);
      game.onMessage<LiveValue>(messageOf(param.name), (value) => {
        // A recording may be from code that had another range.
        if (!test(value)) host.warn(`a change of ${param.name} is ignored, since it must be ${what}.`);
        this.changed = test(value) && value !== this.values[index];
        if (this.changed) this.values = this.values.map((old, i) => (i === index ? value : old));
      });
    });
  }

  set(name: string, value: LiveValue): void {
    const param = this.find('lab.set', name);
    this.game.send(messageOf(name), must('lab.set', name, value, ruleOf(param)));
  }

  onChange<Value extends LiveValue>(name: string, listener: (value: Value) => void): () => void {
    this.find('lab.onChange', name);
    must('lab.onChange', 'the listener', listener, FUNCTION);
    return this.game.onMessage<Value>(messageOf(name), (value) =>
      this.changed ? listener(value) : undefined,
    );
  }

  private find(call: string, name: string): Declaration {
    const found = this.declarations.find((param) => param.name === name);
    if (found) return found;
    const names = this.declarations.map((param) => param.name).join(', ');
    throw new EscapementError(
      'unknown-name',
      `${call}: ${JSON.stringify(String(name))} is not a live param. ${names ? `Use one of: ${names}.` : 'Declare it with `params: live({ … })`.'}`,
    );
  }
}
