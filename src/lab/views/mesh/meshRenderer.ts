import {
  AmbientLight,
  BufferAttribute,
  Color,
  DataTexture,
  DirectionalLight,
  DoubleSide,
  LinearFilter,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  SRGBColorSpace,
  type BufferGeometry,
} from 'three';
import type { Framing } from '../../geometry/framing.ts';
import { channelsOf, shadeIndex, share, type ColourScale } from '../colours.ts';
import { MARKS } from '../marks.ts';
import { attributes, ObjectGroup } from '../objectGroup.ts';
import { sameValues } from '../unchanged.ts';
import { Viewport3D, type Triple } from '../viewport3d.ts';
import type { Patch } from './cuts.ts';
import { SURFACE_HEIGHT, type Lines, type MeshPicture } from './meshPicture.ts';

type Surface = Mesh<BufferGeometry, MeshBasicMaterial | MeshLambertMaterial>;

const DOT_PIXELS = 7;
/** Views side by side share one camera. */
const linked = new Set<MeshRenderer>();

export class MeshRenderer {
  readonly viewport: Viewport3D;
  private readonly objects = new ObjectGroup();
  private readonly outlines = new ObjectGroup();
  private outlined: Lines[] = [];
  private framing?: Framing;
  private shades?: { list: string[]; texture: DataTexture };
  private following = false;
  /** While the field's mesh stays, only its colours go to the graphics card again. */
  private field?: Pick<Patch, 'positions' | 'triangles'> & { mesh: Surface };

  constructor(container: HTMLElement, flat: boolean) {
    this.viewport = new Viewport3D(container, flat, () => this.moved());
    const { scene, camera } = this.viewport;
    const light = new DirectionalLight(0xffffff, 1.9);
    light.position.set(0.7, 0.7, 1);
    camera.add(light, light.target);
    scene.add(this.objects.group, this.outlines.group, camera, new AmbientLight(0xffffff, 1.5));
    linked.add(this);
    this.resize();
  }

  draw({ patch, bare, shaded, lines, dots, scale, palette }: MeshPicture): void {
    const { objects } = this;
    const stays =
      scale &&
      this.field &&
      this.field.mesh.material instanceof MeshLambertMaterial === shaded &&
      sameValues(this.field.triangles, patch.triangles) &&
      sameValues(this.field.positions, patch.positions);
    objects.keepFirst(stays ? 1 : 0);
    if (!stays) this.field = undefined;
    const surface = (name: string, triangles: Int32Array): Surface => {
      // Pushed back a little, so that lines on it show.
      const settings = {
        side: DoubleSide,
        polygonOffset: true,
        polygonOffsetFactor: 2,
        polygonOffsetUnits: 2,
      };
      const material = objects.material(`${name} ${shaded}`, () =>
        shaded
          ? new MeshLambertMaterial({ ...settings, flatShading: true })
          : new MeshBasicMaterial(settings),
      );
      const mesh = new Mesh(
        attributes(patch.positions).setIndex(new BufferAttribute(new Uint32Array(triangles), 1)),
        material,
      );
      objects.group.add(mesh);
      return mesh;
    };

    if (scale && patch.triangles.length > 0) {
      const { positions, triangles, values } = patch;
      const { mesh } = (this.field ??= { positions, triangles, mesh: surface('field', triangles) });
      if (!stays)
        mesh.geometry.setAttribute(
          'uv',
          new BufferAttribute(new Float32Array(2 * values.length).fill(0.5), 2),
        );
      const { uv } = mesh.geometry.attributes;
      for (let v = 0; v < values.length; v++) uv.array[2 * v] = share(scale, values[v]);
      uv.needsUpdate = true;
      mesh.material.map = this.texture(scale);
    }
    if (bare.length > 0) surface('bare', bare).material.color.set(palette.grid);
    for (const group of lines) addLines(objects, group, scale);
    for (const { kind, positions, size = 1 } of dots) {
      const colour = new Color(MARKS[kind].colour).toArray();
      objects.addMarks(
        kind,
        kind,
        positions,
        positions.map((_, k) => colour[k % 3]),
        size * DOT_PIXELS,
      ).material.depthTest = !this.viewport.flat;
    }
    this.viewport.render();
  }

  /** Any edit of the problem asks for this, and few change a line. */
  drawOutlines(lines: Lines[]): void {
    if (
      lines.length === this.outlined.length &&
      lines.every((group, k) => sameLines(group, this.outlined[k]))
    )
      return;
    this.outlined = lines;
    this.outlines.keepFirst(0);
    for (const group of lines) addLines(this.outlines, group);
    this.viewport.render();
  }

  frame(framing: Framing): void {
    this.framing = framing;
    this.fit();
  }

  fit(): void {
    const [x, y, z] = this.framing?.reach ?? [1, 1, 1];
    const top = z === 0 && !this.viewport.flat ? SURFACE_HEIGHT : z;
    const corners = [-1, 1].flatMap((a) =>
      [-1, 1].flatMap((b) => [-z, z || 0.7 * top].map((height): Triple => [a * x, b * y, height])),
    );
    this.viewport.fit(corners, (top - z) / 3);
  }

  resize(): void {
    this.viewport.resize();
  }

  destroy(): void {
    linked.delete(this);
    this.shades?.texture.dispose();
    this.objects.dispose();
    this.outlines.dispose();
    this.viewport.destroy();
  }

  private moved(): void {
    const { camera, controls, flat } = this.viewport;
    this.viewport.render();
    if (this.following || !this.framing) return;
    for (const other of linked) {
      if (other === this || other.viewport.flat !== flat) continue;
      other.following = true;
      other.viewport.camera.position.copy(camera.position);
      other.viewport.controls.target.copy(controls.target);
      other.viewport.controls.update();
      other.following = false;
    }
  }

  private texture({ shades }: ColourScale): DataTexture {
    if (this.shades?.list === shades) return this.shades.texture;
    this.shades?.texture.dispose();
    const bytes = Uint8Array.from(shades.flatMap((shade) => [...channelsOf(shade), 255]));
    const texture = Object.assign(new DataTexture(bytes, shades.length, 1), {
      colorSpace: SRGBColorSpace,
      magFilter: LinearFilter,
      minFilter: LinearFilter,
      needsUpdate: true,
    });
    this.shades = { list: shades, texture };
    return texture;
  }
}

function sameLines({ ends, ...style }: Lines, { ends: otherEnds, ...otherStyle }: Lines): boolean {
  return sameValues(ends, otherEnds) && JSON.stringify(style) === JSON.stringify(otherStyle);
}

function addLines(
  objects: ObjectGroup,
  { name, ends, colour, width, opacity = 1, inFront }: Lines,
  scale?: ColourScale,
): void {
  if (width === 0) return objects.addThin(name, ends, colour as string, opacity);
  const lines = objects.addWide(name, ends, width);
  // Later lines cover earlier ones on the same spot; a field on the boundary covers all.
  lines.renderOrder = typeof colour === 'string' ? objects.group.children.length : 100;
  lines.material.depthWrite = false;
  if (inFront) {
    lines.material.setValues({ depthTest: false, transparent: true });
    lines.renderOrder += 200;
  }
  if (typeof colour === 'string') lines.material.color.set(colour);
  else {
    const shades = scale!.shades.map((shade) => new Color(shade).toArray());
    lines.geometry.setColors([...colour].flatMap((value) => shades[shadeIndex(scale!, value)]));
    lines.material.vertexColors = true;
  }
}
