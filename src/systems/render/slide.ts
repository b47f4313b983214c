import type { ShapeData } from '../../components/shape-data.js';
import type { BetweenTicks } from './between-ticks.js';
import type { Run } from './run.js';
import { POSE_SIZE } from './sheet.js';

/**
 * Poses a run whose shapes have only moved, and each have the slot of their own index, in a third of the time of
 * `PoseLoop`, whose `setting` it takes. None is left out, so it returns how many have strayed out of view.
 */
export function slide(
  { transform, jumped }: ShapeData,
  last: BetweenTicks,
  run: Run,
  s: Float64Array,
): number {
  const { ids, offsets, count } = run;
  const { poses } = run.sheets[0];
  const { x: xs, y: ys } = transform;
  const { x: lastX, y: lastY } = last;
  const behind = 1 - last.alpha;
  const a = s[0], b = s[1], c = s[2], d = s[3], e = s[4], f = s[5]; // prettier-ignore
  const middleX = s[7], middleY = s[8], halfWidth = s[9], halfHeight = s[10]; // prettier-ignore
  let strays = 0;
  for (let i = 0; i < count; i++) {
    const id = ids[i] | 0;
    let ownX = xs[id];
    let ownY = ys[id];
    if (behind > 0 && jumped[id] === 0) {
      ownX -= (ownX - lastX[id]) * behind;
      ownY -= (ownY - lastY[id]) * behind;
    }
    const x = (poses[i * POSE_SIZE] = a * ownX + c * ownY + e + offsets[i * 2]);
    const y = (poses[i * POSE_SIZE + 1] = b * ownX + d * ownY + f + offsets[i * 2 + 1]);
    if (!(Math.abs(x - middleX) < halfWidth && Math.abs(y - middleY) < halfHeight)) strays++;
  }
  run.sheets[0].posed++;
  return strays;
}

/** Whether any shape of a run has been turned or scaled through the columns since this was last asked. */
export function takeTurns({ transform: { angle, scaleX, scaleY } }: ShapeData, run: Run): boolean {
  const { ids, count } = run;
  const turns = (run.turns ??= new Float64Array(ids.length * 3));
  let i = 0;
  for (; i < count; i++) {
    const id = ids[i] | 0;
    if (turns[i * 3] !== angle[id] || turns[i * 3 + 1] !== scaleX[id] || turns[i * 3 + 2] !== scaleY[id])
      break;
  }
  const turned = i < count;
  for (; i < count; i++) {
    turns[i * 3] = angle[ids[i]];
    turns[i * 3 + 1] = scaleX[ids[i]];
    turns[i * 3 + 2] = scaleY[ids[i]];
  }
  return turned;
}
