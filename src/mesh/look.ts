import { mixA } from '../ecs/hasher.js';
import type { MeshView } from '../systems/projection/mesh-view.js';

/** Tells when the mesh must be drawn afresh. */
export class MeshLook {
  private restyles = 0;
  private checksum = 0;

  constructor(private readonly view: MeshView) {
    const { mesh } = view;
    mesh.data.styles.onChange.push((id) => {
      if (mesh.points.count > 0 && mesh.isElement(id)) this.restyle();
    });
  }

  /** Grows whenever the drawing may have changed. */
  get version(): number {
    if (this.view.mesh.data.styles.exposed) this.inspect();
    return this.view.version + this.restyles;
  }

  restyle(): void {
    this.restyles++;
  }

  /** A game that holds the columns of styles writes to them unseen. */
  private inspect(): void {
    const { groups, data } = this.view.mesh;
    const { fill, stroke, filled, stroked, visible, opacity, lineWidth } = data.style;
    let sum = 0;
    for (const ids of groups) {
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        sum = mixA(mixA(sum, fill[id] | 0), stroke[id] | 0);
        sum = mixA(sum, filled[id] | (stroked[id] << 8) | (visible[id] << 16));
        sum = mixA(mixA(sum, (opacity[id] * 0xffffff) | 0), (lineWidth[id] * 0xffff) | 0);
      }
    }
    if (sum !== this.checksum) this.restyle();
    this.checksum = sum;
  }
}
