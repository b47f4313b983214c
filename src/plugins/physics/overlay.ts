// What the devtools draw of bodies and joints. It reads the game's columns, and never Rapier.
import { vec2 } from 'escapement';
import type { DebugBrush, Paint, Piece, Point, Pose } from 'escapement';
import { Body, DYNAMIC, STATIC } from './body.js';
import type { Context } from './context.js';
import { centerOf, cornersOf } from './joints/extent.js';
import { baseFirst, intoBody, intoWorld, measure, poseOf } from './joints/frames.js';
import { Joint, PRISMATIC, UNLIMITED, valuesOf } from './joints/joint.js';
import type { JointValues } from './joints/joint.js';

/** By a body's type: dynamic, static and kinematic. */
const BODY_COLORS = ['#ff9f43', '#2ecc71', '#54a0ff'];
const ASLEEP_COLOR = '#8395a7';
const JOINT: Paint = { stroke: '#f368e0', lineWidth: 2 };
const ARM: Paint = { stroke: '#f368e088' };
/** Half the length at which a slider with no limits is drawn. */
const RAIL = 40;

const flat = (...points: Point[]): number[] => points.flatMap(({ x, y }) => [x, y]);

/** A terrain is too large to draw whole. */
function piecesInView({ game, drive }: Context, id: number): Piece[] {
  const { camera, width, height } = game;
  const middle = camera.toWorld(width / 2, height / 2);
  const reach = vec2.distance(middle, camera.toWorld(0, 0));
  const { x, y } = intoBody(poseOf(drive, id), middle);
  const { walls, ledges } = drive.piecesWithin(id, {
    x: x - reach,
    y: y - reach,
    width: 2 * reach,
    height: 2 * reach,
  });
  return [...walls, ...ledges];
}

function drawPieces(brush: DebugBrush, pose: Pose, pieces: Piece[], color: string): void {
  const paint = { stroke: color, fill: `${color}55` };
  for (const piece of pieces) {
    const corners = cornersOf(piece).map((corner) => intoWorld(pose, corner));
    const [{ x, y }] = corners;
    if (corners.length > 1) {
      brush.polygon(flat(...corners), paint);
      if (piece.radius > 0)
        brush.polygon(flat(...corners), { stroke: paint.fill, lineWidth: 2 * piece.radius });
      continue;
    }
    brush.circle(x, y, piece.radius, paint);
    // A spoke shows how it has turned.
    brush.line(flat(corners[0], vec2.add(corners[0], vec2.polar(piece.radius, pose.angle))), paint);
  }
}

function drawJoint(brush: DebugBrush, { drive }: Context, joint: JointValues): void {
  const { a, b } = measure(drive, joint);
  for (const [id, anchor] of [[joint.a, a] as const, [joint.b, b] as const]) {
    if (id !== 0) brush.line(flat(anchor, intoWorld(poseOf(drive, id), centerOf(drive.piecesOf(id)))), ARM);
    brush.circle(anchor.x, anchor.y, 4, JOINT);
  }
  brush.line(flat(a, b), JOINT);
  if (joint.type !== PRISMATIC) return;
  const [[base], [from]] = [baseFirst(joint.b, joint.a, joint.b), baseFirst(joint.b, a, b)];
  const angle = poseOf(drive, base).angle + joint.axisAngle;
  const ends = [joint.min, joint.max].map((end) => (Math.abs(end) < UNLIMITED ? end : Math.sign(end) * RAIL));
  brush.line(flat(...ends.map((end) => vec2.add(from, vec2.polar(end, angle)))), ARM);
}

export function installOverlay(context: Context): void {
  const { game, host, drive } = context;
  const { world } = game;
  const [bodies, { type, asleep }] = [world.query(Body), context.drive.columns(Body)];
  const [joints, columns] = [world.query(Joint), world.columns(Joint)];
  host.debugDraw('Bodies', (brush) => {
    const terrains = drive.terrains();
    for (const id of terrains)
      drawPieces(brush, poseOf(drive, id), piecesInView(context, id), BODY_COLORS[STATIC]);
    for (const id of bodies.ids) {
      if (drive.isPart(id) || terrains.includes(id)) continue;
      const sleeps = type[id] === DYNAMIC && asleep[id] !== 0;
      drawPieces(brush, poseOf(drive, id), drive.piecesOf(id), sleeps ? ASLEEP_COLOR : BODY_COLORS[type[id]]);
    }
    for (const id of joints.ids) {
      const joint = valuesOf(columns, id);
      if ([joint.a, joint.b].every((side) => side === 0 || bodies.has(side)))
        drawJoint(brush, context, joint);
    }
  });
}
