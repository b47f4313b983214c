// The two systems that play something back over time: the frames of images and the trails of slow pens.
import { REFORMED } from '../components/shape-changes.js';
import type { ShapeData } from '../components/shape-data.js';
import { Playback, STEP_LINE, STEP_SIZE, Trail } from '../components/shape.js';
import { delayForSpeed } from '../loop/animator.js';
import { TIME_EPSILON } from '../loop/schedule.js';

export function playFrames({ world, sprite, frames, changes }: ShapeData, tickRate: number): void {
  if (frames.size === 0) return;
  const store = world.store(Playback);
  const { fps, loop, ticks } = store.columns;
  const ids = world.unfrozenWith(Playback);
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    const list = frames.get(id) as readonly number[];
    const index = Math.floor((++ticks[id] * fps[id]) / tickRate);
    const over = index >= list.length && loop[id] === 0;
    const frame = list[over ? list.length - 1 : index % list.length];
    if (frame !== sprite.frame[id]) changes.restyle(id, REFORMED);
    sprite.frame[id] = frame;
    if (over) world.detach(id, store);
  }
}

/** Shows the steps of a pen that are due. One delay follows each line or move. */
export function revealSteps({ trail, trails }: ShapeData, id: number): void {
  const delay = delayForSpeed(trail.speed[id]);
  if (delay === 0) trail.wait[id] = 0;
  while (trail.wait[id] <= TIME_EPSILON && trail.shown[id] * STEP_SIZE < trails.length[id]) {
    if (trails.data[trails.start[id] + trail.shown[id]++ * STEP_SIZE] <= STEP_LINE) trail.wait[id] += delay;
  }
  if (trail.wait[id] < 0) trail.wait[id] = 0;
}

export function playTrails(data: ShapeData, tickRate: number): void {
  if (data.world.store(Trail).count === 0) return;
  const ids = data.world.unfrozenWith(Trail);
  for (let i = 0; i < ids.length; i++) {
    data.trail.wait[ids[i]] -= 1000 / tickRate;
    revealSteps(data, ids[i]);
  }
}
