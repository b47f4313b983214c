import type { Host } from '../browser/host.js';
import type { Task } from '../browser/tasks.js';
import { Playback } from '../history/replay/playback.js';
import type { Recording } from '../history/replay/recording.js';

/** How many ticks run between two looks at the clock. */
const TICKS_PER_LOOK = 8;

/** Plays a recording unheard and unseen, and shows that game in place of the present one. With `anyway`, it goes to where the two part. */
export async function openReplay(host: Host, recording: Recording, anyway: boolean): Promise<void> {
  const runtime = host.relaunch(host.runtime.definition, recording);
  try {
    const playback = new Playback(runtime, recording, anyway);
    const { schedule, history } = runtime;
    const task: Task = {
      label: 'Playing the replay',
      progress: () => [schedule.tick, recording.ticks],
      proceed(more) {
        do playback.playTo(Math.min(schedule.tick + TICKS_PER_LOOK, recording.ticks));
        while (!playback.done && more());
        return playback.done;
      },
    };
    if (!(await host.tasks.run(task))) return;
    if (playback.partedAt !== undefined) history.beginSeek(playback.partedAt);
    if (!(await host.travel(runtime, task.label))) return;
    host.replace(runtime);
    host.input.stale = true;
    runtime.loop.stop();
  } finally {
    if (runtime !== host.runtime) runtime.dispose();
  }
}
