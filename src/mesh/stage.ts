import { MeshData } from '../components/mesh-data.js';
import { Stage } from '../shapes/stage.js';
import type { Camera3d } from '../systems/projection/camera-3d.js';
import { MeshView } from '../systems/projection/mesh-view.js';
import { Projection } from '../systems/projection/projection.js';
import { MeshPropagation } from '../systems/propagation/mesh-propagation.js';
import { PointIndex } from './point-index.js';

/** The stage, with what the handles of points, lines and faces work on. */
export class MeshStage extends Stage {
  readonly mesh: MeshData;
  readonly pointIndex: PointIndex;
  readonly meshPropagation: MeshPropagation;
  readonly projection: Projection;
  readonly meshView: MeshView;

  constructor(camera: Camera3d, ...rest: ConstructorParameters<typeof Stage>) {
    super(...rest);
    this.mesh = new MeshData(this.data);
    this.pointIndex = new PointIndex(this.mesh);
    this.meshPropagation = new MeshPropagation(this.mesh, this.listeners, (id) => this.handle(id));
    this.projection = new Projection(this.mesh, camera);
    this.meshView = new MeshView(this.mesh, this.projection, this.meshPropagation);
  }

  override get edits(): number {
    return (super.edits + this.mesh.version) | 0;
  }
}
