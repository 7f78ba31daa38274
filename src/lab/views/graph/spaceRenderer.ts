import type { Selection } from '../../state/view.ts';
import { share } from '../colours.ts';
import { Viewport3D, type Triple } from '../viewport3d.ts';
import type { Picture } from './picture.ts';
import type { Projection, Renderer } from './renderer.ts';
import { SpaceObjects, type Lift } from './spaceObjects.ts';

/** The picture lies within the square from -1 to 1, and the field between these heights. */
const [LOWEST, HIGHEST] = [0.22, 0.85];
const SETTLE_MILLISECONDS = 200;

/** The field as height over the graph, in three; or flat, as the plan of a graph too large for Cytoscape. */
export class SpaceRenderer implements Renderer {
  private readonly viewport: Viewport3D;
  private readonly objects = new SpaceObjects();
  private picture?: Picture;
  private lift: Lift = () => [0, 0, 0];
  private settling = 0;

  constructor(
    container: HTMLElement,
    private readonly flat: boolean,
  ) {
    this.viewport = new Viewport3D(container, flat, () => this.render(true));
    this.viewport.scene.add(this.objects.group);
    this.resize();
  }

  draw(picture: Picture, selection: Selection): void {
    const { left, right, bottom, top } = picture.geometry.box;
    const [centreX, centreY, radius] = [
      (left + right) / 2,
      (bottom + top) / 2,
      Math.max(right - left, top - bottom) / 2,
    ];
    const { scale } = picture;
    const height = (value: number): number =>
      this.flat || !scale || Number.isNaN(value)
        ? 0
        : LOWEST + (HIGHEST - LOWEST) * share(scale, value);
    this.lift = (x, y, value) => [(x - centreX) / radius, (y - centreY) / radius, height(value)];
    const moved = picture.geometry !== this.picture?.geometry;
    if (picture !== this.picture) this.objects.build(picture, this.lift, this.flat);
    this.picture = picture;
    // Until the user moves the camera, it follows the graph as that is edited.
    if (moved && !this.viewport.steered) this.fit();
    this.objects.highlight(picture, selection, this.lift);
    this.render(true);
  }

  projection(): Projection {
    const [project, lift] = [this.viewport.projection(), this.lift];
    return (x, y, value) => project(lift(x, y, value));
  }

  placeAt(): null {
    return null;
  }

  setNavigating(on: boolean): void {
    this.viewport.controls.enabled = on;
  }

  steer(right: number, up: number, zoom: number): void {
    this.viewport.steer(right, up, zoom);
  }

  fit(): void {
    const { x = [], y = [] } = this.picture?.geometry ?? {};
    const places = Array.from(x, (_, v) => this.lift(x[v], y[v], NaN));
    const tops = this.flat ? [] : places.map(([a, b]): Triple => [a, b, 0.9 * HIGHEST]);
    this.viewport.fit([...places, ...tops], this.flat ? 0 : HIGHEST / 2.6);
  }

  resize(): void {
    this.viewport.resize();
  }

  destroy(): void {
    clearTimeout(this.settling);
    this.objects.dispose();
    this.viewport.destroy();
  }

  private render(moving = false): void {
    clearTimeout(this.settling);
    if (this.objects.thin(moving))
      this.settling = window.setTimeout(() => this.render(), SETTLE_MILLISECONDS);
    this.viewport.render();
  }
}
