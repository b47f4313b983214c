import * as check from '../errors/check.js';
import { EscapementError } from '../errors/error.js';
import { parseReplay } from '../history/replay/reader.js';
import { MAX_REPLAY_BYTES } from '../history/replay/recording.js';
import { mostOnDisk } from '../math/text.js';
import type { Context, Section } from './context.js';
import { button, download, h, setText } from './dom.js';
import { openReplay } from './open-replay.js';
import type { Problems } from './problems.js';

/** The run controls, the speed, the timeline, and saving and loading of replays. */
export function createTransport(context: Context, problems: Problems, stepSystem: () => void): Section {
  const { host, act, seek } = context;
  const control = (label: string, title: string, action: () => unknown): HTMLButtonElement =>
    button(label, title, () => act(action));
  const command = (name: string, title: string): HTMLButtonElement =>
    control(name, title, () => host.runtime.loop.command(name));
  const back = (): unknown =>
    seek(Math.max(host.runtime.schedule.tick - (host.runtime.schedule.inTick ? 0 : 1), 0));
  const start = command('Start', 'Run the game');
  start.className = 'primary';

  const speed = h('input', { type: 'range', min: '0.05', max: '4', step: '0.05', 'aria-label': 'Speed' });
  const speedText = h('output');
  speed.addEventListener('input', () => act(() => void (host.runtime.loop.timeScale = speed.valueAsNumber)));

  const timeline = h('input', { type: 'range', min: '0', 'aria-label': 'Timeline' });
  const tickText = h('output');
  timeline.addEventListener('input', () => act(() => seek(timeline.valueAsNumber)));

  const chooser = h('input', {
    type: 'file',
    accept: '.json,application/json',
    hidden: '',
    'aria-label': 'Replay file',
  });
  chooser.addEventListener('change', () =>
    act(async () => {
      const [file] = chooser.files ?? [];
      chooser.value = '';
      if (!file) return;
      check.limit('replay', 'bytes in a file', file.size, mostOnDisk(MAX_REPLAY_BYTES));
      const recording = parseReplay(await file.arrayBuffer(), host.runtime.definition.name);
      try {
        await openReplay(host, recording, false);
      } catch (error) {
        if (!(error instanceof EscapementError) || error.tick === undefined) throw error;
        const message = error.message.replace(/ To open it all the same.*/, '');
        problems.report(new Error(message), '', () => openReplay(host, recording, true));
      }
    }),
  );
  const save = async (): Promise<void> => {
    const { history, definition, game } = host.runtime;
    if (host.conducted) return download(`${definition.name}.replay.json`, game.exportReplay());
    history.beginProof();
    if (await host.travel(host.runtime, 'Checking the replay'))
      download(`${definition.name}.replay.json`, game.exportReplay());
  };
  const coalesced = h('span', {
    class: 'muted grow',
    title: 'Ticks dropped because the game could not keep up',
  });

  // The room has the clock, so there is nothing to work but the saving.
  if (host.conducted) {
    const note = h('span', { class: 'muted grow' });
    const saving = control('Save replay', 'Download the confirmed past of the match', save);
    return {
      element: h('div', { class: 'row' }, note, saving),
      update: () =>
        setText(note, `Tick ${host.runtime.schedule.tick}. To stop or rewind, open its replay offline.`),
    };
  }

  return {
    element: h(
      'div',
      { class: 'transport' },
      h(
        'div',
        { class: 'row buttons', role: 'group', 'aria-label': 'Transport' },
        start,
        command('Stop', 'Pause the game'),
        control('Back', 'Go one tick back', back),
        command('Step', 'Run one tick'),
        control('One system', 'Run only the next system, and list what it changed', stepSystem),
        command('Call', 'Run out the current tick'),
      ),
      h('div', { class: 'slider' }, h('span', {}, 'Tick'), timeline, tickText),
      h('div', { class: 'slider extra' }, h('span', {}, 'Speed'), speed, speedText),
      h(
        'div',
        { class: 'row extra' },
        coalesced,
        control('Save replay', 'Download the run up to this tick', save),
        button('Load replay', 'Open a replay of this game', () => chooser.click()),
        chooser,
      ),
    ),
    update() {
      const { loop, schedule, history } = host.runtime;
      speed.valueAsNumber = loop.timeScale;
      timeline.max = String(history.latest);
      if (!host.tasks.current) timeline.valueAsNumber = schedule.tick;
      setText(speedText, `${loop.timeScale.toFixed(2)}×`);
      setText(
        tickText,
        history.latest > schedule.tick ? `${schedule.tick} / ${history.latest}` : String(schedule.tick),
      );
      setText(coalesced, `${loop.coalesced} ticks coalesced`);
    },
  };
}
