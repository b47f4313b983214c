import { defineComponent, defineGame, EscapementError, math, vec3 } from 'escapement';
import type { MeshElement, MeshPoint } from 'escapement';
import { addGem, paint } from './model.js';

const Editable = defineComponent('Editable');
const [DOT, EDGE, CHOSEN] = ['#ffffff', '#e8ecf470', '#f5b942'];
const HINTS: Record<string, string> = {
  move: 'Drag a point to move it. Drag anywhere else to orbit, and turn the wheel to zoom.',
  point: 'Click to place a point.',
  line: 'Click two points, or empty places, to join them.',
  face: 'Click the corners in turn, and then the first again to close the face.',
  delete: 'Click a point, line or face to delete it.',
};

const count = (n: number, thing: string): string => `${n} ${thing}${n === 1 ? '' : 's'}`;

export default defineGame({
  name: 'sketchpad',
  background: '#10141f',
  // Each point, line and face is an entity: this holds about 210,000 joined triangles, or 90,000 loose ones.
  capacity: 640_000,
  state: {
    tool: 'move',
    orbit: { target: [0, 0, 0], yaw: 25, pitch: 18, distance: 560 },
    chain: [] as MeshPoint[],
    held: null as MeshPoint | null,
    last: { x: 0, y: 0 },
    notice: '',
  },
  setup(game) {
    const { mesh, camera3d, state, input } = game;
    const { pointer } = input;
    const { orbit } = state;
    const label = (y: number, fill: string) =>
      game.add.label({ x: 20, y, font: '14px monospace', fill, fixed: true });
    const [totals, details, hint] = [label(30, '#e8ecf4'), label(54, CHOSEN), label(580, '#8b95ab')];

    /** Gives new elements their look, and makes them pickable. */
    function adopt(): void {
      for (const point of mesh.points) point.with(Editable).fill = state.chain.includes(point) ? CHOSEN : DOT;
      for (const line of mesh.lines) line.with(Editable).stroke = EDGE;
      for (const face of mesh.faces) face.with(Editable);
      const [points, lines, faces] = [mesh.points.length, mesh.lines.length, mesh.faces.length];
      mesh.set({ flatShading: true, pickRadius: 9, showPoints: points < 1500, showEdges: lines < 5000 });
      totals.text = `${count(points, 'point')}, ${count(lines, 'line')}, ${count(faces, 'face')}`;
    }

    function aimCamera(): void {
      // Both projections show the target's plane at the same size.
      const scale = camera3d.mode === 'perspective' ? 1 : 600 / orbit.distance;
      camera3d.orbit(orbit).set({ focalLength: 600, scale, near: orbit.distance / 100 });
    }

    function describe(element: MeshElement): string {
      const round = (value: number): string => value.toFixed(1);
      if (element.type === 'meshLine') return `line: length ${round(element.length)}`;
      if (element.type !== 'meshPoint')
        return `face: area ${round(element.area)}, perimeter ${round(element.perimeter)}`;
      const faces = [...new Set(element.parents.flatMap((line) => line.parents))];
      return [
        `point (${[element.x, element.y, element.z].map(round).join(', ')})`,
        ...element.parents.slice(0, 8).map((line) => `  length ${round(line.length)}`),
        ...faces.slice(0, 8).map((face) => `  area   ${round(face.area)}`),
      ].join('\n');
    }

    function erase(element: MeshElement): void {
      if (element.type === 'meshLine') for (const face of element.parents) face.remove();
      element.remove();
    }

    function place(under: MeshElement | null): void {
      const spot = camera3d.unproject(
        pointer.x,
        pointer.y,
        under?.type === 'meshTriangle'
          ? { point: under.centroid, normal: under.normal }
          : { point: orbit.target },
      );
      const point =
        under?.type === 'meshPoint' ? under : spot && mesh.findOrCreatePoint(spot.x, spot.y, spot.z);
      const { chain, tool } = state;
      if (!point || tool === 'point') return;
      if (point === chain[0] && chain.length >= 3) mesh.polygon(chain.splice(0)).fill = '#5aa9ff';
      else if (!chain.includes(point)) chain.push(point);
      if (chain.length >= 2) mesh.line(chain[chain.length - 2], chain[chain.length - 1]);
      if (tool === 'line' && chain.length === 2) chain.length = 0;
    }

    function load(text: string): void {
      // An empty file is no reason to lose the drawing.
      const replace = /^\s*v\s/m.test(text);
      const { points, faces } = mesh.loadObj(text, { rightHanded: true, replace });
      if (points.length === 0) return void (state.notice = 'That file has no vertices.');
      const center = vec3.divide(vec3.reduce(points, vec3.add), points.length);
      const radius = points.reduce((most, point) => Math.max(most, vec3.distance(point, center)), 0) || 1;
      Object.assign(orbit, { target: [center.x, center.y, center.z], distance: radius * 2.9 });
      paint(faces);
    }

    /** A message may have changed the mesh, so it ends what was being drawn, unless it was refused. */
    function on(name: string, act: (value: string) => void): void {
      game.onMessage<string>(name, (value) => {
        state.notice = '';
        try {
          act(value);
          if (!state.notice) Object.assign(state, { chain: [], held: null });
        } catch (error) {
          if (!(error instanceof EscapementError)) throw error;
          state.notice = error.message.replace('mesh.loadObj: ', '').replace('. ', '.\n');
        }
        adopt();
        aimCamera();
      });
    }
    on('tool', (tool) => (state.tool = tool));
    on('projection', (mode) => camera3d.set({ mode: mode === 'orthographic' ? mode : 'perspective' }));
    on('clear', () => mesh.clear());
    on('obj', load);

    game.system('edit', () => {
      const [dx, dy] = [pointer.x - state.last.x, pointer.y - state.last.y];
      const moved = dx !== 0 || dy !== 0;
      state.last = { x: pointer.x, y: pointer.y };
      hint.text = state.notice || HINTS[state.tool];
      hint.fill = state.notice ? '#ff6b6b' : '#8b95ab';
      hint.bottom = 585;
      if (!pointer.down) state.held = null;
      if (input.wheel.y !== 0) {
        orbit.distance = math.clamp(
          orbit.distance * math.exp(math.clamp(input.wheel.y / 900, -1, 1)),
          1e-6,
          1e9,
        );
        aimCamera();
      }
      if (!pointer.pressed && moved && state.held) {
        const to = camera3d.unproject(pointer.x, pointer.y, { point: state.held });
        if (to) details.text = describe(state.held.moveTo(to.x, to.y, to.z));
      } else if (
        !pointer.pressed &&
        moved &&
        (input.isDown('PointerRight') || (pointer.down && state.tool === 'move'))
      ) {
        orbit.yaw += dx * 0.4;
        orbit.pitch = math.clamp(orbit.pitch + dy * 0.4, -89, 89);
        aimCamera();
      } else if (pointer.pressed || moved) {
        const under = game.getElementAt<MeshElement>(pointer.x, pointer.y, { with: Editable });
        details.text = under ? describe(under) : '';
        if (!pointer.pressed) return;
        if (state.tool === 'move') return void (state.held = under?.type === 'meshPoint' ? under : null);
        if (state.tool !== 'delete') place(under);
        else if (under) erase(under);
        adopt();
      }
    });

    paint(addGem(game));
    adopt();
    aimCamera();
  },
});
