import {
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  Group,
  LineBasicMaterial,
  LineSegments,
  Points,
  PointsMaterial,
  type Material,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { MARKS, SHAPES, type MarkKind } from './marks.ts';

const SPRITE_PIXELS = 64;

export function attributes(
  positions: ArrayLike<number>,
  colours?: ArrayLike<number>,
): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute(
    'position',
    new BufferAttribute(new Float32Array(positions), 3),
  );
  return colours
    ? geometry.setAttribute('color', new BufferAttribute(new Float32Array(colours), 3))
    : geometry;
}

/** Objects that are made anew for each picture. Materials are kept by name, since each new one compiles a shader. */
export class ObjectGroup {
  readonly group = new Group();
  private readonly materials = new Map<string, Material>();

  keepFirst(count: number): void {
    for (const child of this.group.children.slice(count))
      (child as Points).removeFromParent().geometry.dispose();
  }

  material<T extends Material>(name: string, make: () => T): T {
    if (!this.materials.has(name)) this.materials.set(name, make());
    return this.materials.get(name) as T;
  }

  addThin(name: string, positions: ArrayLike<number>, color: string, opacity: number): void {
    const material = this.material(name, () => new LineBasicMaterial({ transparent: true }));
    material.setValues({ color, opacity });
    this.group.add(new LineSegments(attributes(positions), material));
  }

  addWide(name: string, positions: Float32Array, width: number): LineSegments2 {
    const lines = new LineSegments2(
      new LineSegmentsGeometry().setPositions(positions),
      this.material(name, () => new LineMaterial()),
    );
    lines.material.linewidth = width;
    this.group.add(lines);
    return lines;
  }

  addMarks(
    name: string,
    kind: MarkKind,
    positions: ArrayLike<number>,
    colours: ArrayLike<number>,
    size: number,
  ): Points<BufferGeometry, PointsMaterial> {
    const material = this.material(
      name,
      () =>
        new PointsMaterial({
          map: sprite(kind),
          vertexColors: true,
          sizeAttenuation: false,
          transparent: true,
          depthWrite: false,
        }),
    );
    material.size = size;
    const points = new Points(attributes(positions, colours), material);
    this.group.add(points);
    return points;
  }

  dispose(): void {
    this.keepFirst(0);
    for (const material of this.materials.values()) {
      (material as PointsMaterial).map?.dispose();
      material.dispose();
    }
  }
}

function sprite(kind: MarkKind): CanvasTexture {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: SPRITE_PIXELS,
    height: SPRITE_PIXELS,
  });
  const context = canvas.getContext('2d')!;
  const corners = SHAPES[MARKS[kind].shape].map((c) => SPRITE_PIXELS * (0.5 + 0.44 * c));
  for (let k = 0; k < corners.length; k += 2) context.lineTo(corners[k], corners[k + 1]);
  context.closePath();
  Object.assign(context, {
    fillStyle: '#fff',
    strokeStyle: '#222',
    lineWidth: 4,
    lineJoin: 'round',
  });
  context.fill();
  context.stroke();
  return new CanvasTexture(canvas);
}
