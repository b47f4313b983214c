// `verify --peers`: plays a match, holds each peer against a straight run of the room's log, and looks for the cause.
import { show } from '../../errors/error.js';
import type { Finding } from '../../errors/warnings.js';
import { toConditions } from '../../game/conditions.js';
import type { GameDefinition } from '../../game/definition.js';
import { Examiner } from '../../history/verify/examiner.js';
import { MULTIPLAYER, playersOf } from '../../history/verify/subject.js';
import type { Fault } from '../../history/verify/trial.js';
import { describeFault, toVerdict } from '../../history/verify/verdict.js';
import { gapsOf, replayOf } from '../../history/verify/verify.js';
import type { Report } from '../../history/verify/verify.js';
import { UsageError } from '../problem.js';
import { playMatch } from './match.js';
import type { MatchPlan, Played } from './match.js';
import { Straight } from './straight.js';

export interface PeersOptions extends Partial<MatchPlan> {
  readonly peers: number;
  onProgress?(fraction: number): void;
}

interface Outcome {
  readonly fault?: Fault;
  readonly message: string;
  readonly replay?: string;
}

const MAX_PEERS = 16;
const MAX_DELAY = 1000;

const NOT_RESTORED =
  'The game also goes wrong when it is rolled back with no network, so the likely cause is a variable outside game.state, which a rollback does not restore. Move what changes into game.state or a component; in a plugin, give it to host.keep.';
const ONE_SCREEN =
  'The game is reproducible alone, also when rolled back, so the likely cause is something of one screen: game.rerunning, the match, or a change made from outside a tick, as by an onEmit listener. Keep that out of what the game simulates. Otherwise, look for a variable outside game.state that only a wrong prediction changes.';

export async function verifyPeers(definition: GameDefinition, options: PeersOptions): Promise<Report> {
  const { peers, delay = 100, ticks = 1800, params = {}, onProgress = () => undefined } = options;
  if (peers > MAX_PEERS) throw new UsageError(`--peers must be from 2 to ${MAX_PEERS}, but is ${peers}.`);
  if (delay > MAX_DELAY) throw new UsageError(`--delay must be from 0 to ${MAX_DELAY}, but is ${delay}.`);
  if (!definition.plugins?.some(({ name }) => name === MULTIPLAYER))
    throw new UsageError(
      `--peers needs a game for several players, and ${show(definition.name)} is not one. Add multiplayer({ players }) from escapement/net to its plugins, or leave out --peers.`,
    );
  // A room's seed has 32 bits.
  const plan = { peers, delay, ticks, params, seed: (options.seed ?? 0) >>> 0 };
  const inquiry = new Inquiry(definition, plan);
  // A real timer would make one run differ from the next, and one that the game sets would keep the command alive.
  const { setTimeout, setInterval } = globalThis;
  Object.assign(globalThis, { setTimeout: () => 0, setInterval: () => 0 });
  try {
    const { fault, message, replay = null } = await inquiry.hold(onProgress);
    const findings = [...inquiry.findings.values()];
    const more = {
      message,
      warnings: findings.map(({ warning }) => warning),
      notCovered: inquiry.gaps,
      replay,
    };
    return { verdict: toVerdict(fault, more, true), fault, findings };
  } finally {
    Object.assign(globalThis, { setTimeout, setInterval });
    inquiry.examiner.dispose();
  }
}

class Inquiry {
  readonly examiner: Examiner;
  readonly findings: Map<string, Finding>;
  gaps: string[] = [];
  private readonly straight: Straight;

  constructor(
    private readonly definition: GameDefinition,
    private readonly plan: MatchPlan,
  ) {
    const conditions = toConditions('verify', definition, { seed: plan.seed, params: plan.params });
    this.straight = new Straight(definition, conditions);
    this.examiner = new Examiner(this.straight.make, () => undefined);
    this.findings = this.examiner.findings;
  }

  async hold(onProgress: (fraction: number) => void): Promise<Outcome> {
    const { definition, plan, straight } = this;
    // A room turns away a peer whose `setup` differs, so that is looked at first.
    const atSetup = this.examineAlone([], 0);
    if (atSetup) return atSetup;

    const played = await playMatch(definition, plan, onProgress);
    const { peers, input, crash } = played;
    for (const { witness } of peers)
      for (const [key, finding] of witness.subject?.world.warnings.findings ?? [])
        this.findings.set(key, finding);
    const end = Math.max(...peers.map(({ confirmed }) => confirmed));
    const truth = straight.run(input, end);
    const [parting] = peers
      .flatMap(({ witness, confirmed }, peer) => {
        const tick = confirmed > 0 ? witness.partsFrom(truth, confirmed) : undefined;
        return tick === undefined ? [] : [{ peer, tick }];
      })
      .sort((a, b) => a.tick - b.tick);
    if (parting) return this.explain(played, parting.peer, parting.tick, end);
    if (crash) return this.explainCrash(played, crash);

    // Peers in one process agree on `Math.sin`, and those on two machines may not.
    const alone = this.examineAlone(input, end);
    if (alone) return alone;
    const reruns = peers.reduce((sum, { witness }) => sum + witness.reruns, 0);
    const seats = playersOf(this.examiner.lead(0, []).subject).length;
    const watching = plan.peers > seats ? ` (${plan.peers - seats} watching)` : '';
    this.gaps = [
      ...(reruns === 0 ? ['No peer had to roll back. Give a longer --delay.'] : []),
      ...(plan.peers < seats ? [`Only ${plan.peers} of the ${seats} seats were taken.`] : []),
      'No peer had a page, so nothing was drawn, and no font or saved value differed.',
      ...gapsOf(truth.subject, undefined, true),
    ];
    return {
      message: `${definition.name} stays in step: over ${end} ticks at a delay of ${plan.delay} ms, each of ${plan.peers} peers${watching} matched a straight run of the room's log. Rollbacks ran ${reruns} ticks again.`,
    };
  }

  /** What plain `verify` finds, given that input. */
  private examineAlone(input: Played['input'], ticks: number): Outcome | undefined {
    const { examiner } = this;
    const fault = examiner.examine(examiner.lead(ticks, input), false);
    if (!fault) return undefined;
    const replay = replayOf(examiner.lead(Math.min(fault.tick + 1, ticks), input).subject);
    return { fault, message: describeFault(this.definition.name, fault, true), replay };
  }

  private async explain({ input }: Played, peer: number, parted: number, end: number): Promise<Outcome> {
    const { definition, plan, straight } = this;
    const tick = Math.max(parted, 0);
    const opening = `${definition.name} falls out of step: peer ${peer} differs from a straight run of the room's log`;
    const alone = this.examineAlone(input, end);
    if (alone && alone.fault?.kind !== 'error')
      return { ...alone, message: `${opening} in tick ${tick}. ${alone.message}` };

    // The match comes out the same again, and this time that tick is watched system by system.
    const again = await playMatch(definition, plan, () => undefined, parted);
    const place = again.peers[peer]?.witness.locate(straight.run(input, tick + 1, parted));
    const { system = 'input', field = 'the state' } = place ?? {};
    const when =
      system === 'setup'
        ? 'after setup'
        : `${place ? `after the system ${show(system)} ` : ''}in tick ${tick}`;
    return {
      fault: { kind: 'difference', tick, system, field },
      message: `${opening} in ${field} ${when}. ${this.survivesRollbacks(input, end) ? ONE_SCREEN : NOT_RESTORED}`,
      replay: replayOf(this.examiner.lead(tick + 1, input).subject),
    };
  }

  private explainCrash({ input }: Played, { peer, error }: NonNullable<Played['crash']>): Outcome {
    const { tick = 0, system = 'setup' } = error;
    return (
      this.examineAlone(input, tick + 1) ?? {
        fault: { kind: 'error', tick, system, field: 'an error', error },
        message: `${this.definition.name} crashes on peer ${peer}, and not in a straight run of the room's log. ${error.message}\n${this.survivesRollbacks(input, tick + 1) ? ONE_SCREEN : NOT_RESTORED}`,
        replay: replayOf(this.examiner.lead(tick + 1, input).subject),
      }
    );
  }

  private survivesRollbacks(input: Played['input'], ticks: number): boolean {
    const truth = this.straight.run(input, ticks);
    const end = truth.digests.length - 1;
    return this.straight.rollBack(input, ticks).partsFrom(truth, end) === undefined;
  }
}
