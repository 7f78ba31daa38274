import { Matrix4, MOUSE, PerspectiveCamera, Scene, TOUCH, Vector3, WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Selection } from '../state/view.ts';
import { share } from './colours.ts';
import type { Picture } from './picture.ts';
import type { Projection, Renderer } from './renderer.ts';
import { SpaceObjects, type Lift } from './spaceObjects.ts';

/** The picture lies within the square from -1 to 1, and the field between these heights. */
const [LOWEST, HIGHEST] = [0.22, 0.85];
const FIELD_OF_VIEW = 24;
/** While the camera moves, a large graph is thinned to this many pieces. */
const MOVING_PIECES = 12_000;
const SETTLE_MILLISECONDS = 200;

/** The field as height over the graph, in three; or flat, as the plan of a graph too large for Cytoscape. */
export class SpaceRenderer implements Renderer {
  private readonly webgl = new WebGLRenderer({ antialias: true, alpha: true });
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW, 1, 0.01, 100);
  private readonly objects = new SpaceObjects();
  private readonly scene = new Scene().add(this.objects.group);
  private readonly controls: OrbitControls;
  private picture?: Picture;
  private lift: Lift = () => [0, 0, 0];
  private frame = 0;
  private settling = 0;
  /** Until the user moves the camera, it follows the graph as that is edited. */
  private steered = false;

  constructor(
    private readonly container: HTMLElement,
    private readonly flat: boolean,
  ) {
    container.append(this.webgl.domElement);
    if (!flat) this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, this.webgl.domElement);
    Object.assign(this.controls, {
      zoomToCursor: true,
      minDistance: 0.05,
      maxDistance: 40,
      enableRotate: !flat,
    });
    if (flat) [this.controls.mouseButtons.LEFT, this.controls.touches.ONE] = [MOUSE.PAN, TOUCH.PAN];
    this.controls.addEventListener('change', () => {
      this.steered = true;
      this.render(true);
    });
    this.webgl.domElement.addEventListener('webglcontextrestored', () => this.render());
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
    if (moved && !this.steered) this.fit();
    this.objects.highlight(picture, selection, this.lift);
    this.render(true);
  }

  projection(): Projection {
    const { camera, lift } = this;
    const { clientWidth, clientHeight } = this.container;
    camera.updateMatrixWorld();
    const matrix = new Matrix4().multiplyMatrices(
      camera.projectionMatrix,
      camera.matrixWorldInverse,
    );
    const point = new Vector3();
    return (x, y, value) => {
      point.fromArray(lift(x, y, value)).applyMatrix4(matrix);
      if (Math.abs(point.z) > 1) return [NaN, NaN, NaN];
      return [((1 + point.x) * clientWidth) / 2, ((1 - point.y) * clientHeight) / 2, point.z];
    };
  }

  placeAt(): null {
    return null;
  }

  setNavigating(on: boolean): void {
    this.controls.enabled = on;
  }

  steer(right: number, up: number, zoom: number): void {
    const { controls } = this;
    if (this.flat) controls.pan(-40 * right, 40 * up);
    else {
      controls.rotateLeft(0.15 * right);
      controls.rotateUp(0.15 * up);
    }
    controls.dollyOut(zoom);
  }

  /** Steps back along a fixed line of sight until every vertex is in view. */
  fit(): void {
    const { camera, controls, picture, flat } = this;
    if (!picture) return;
    const back = flat ? new Vector3(0, 0, 1) : new Vector3(-0.32, -0.82, 0.5).normalize();
    const side = new Vector3().crossVectors(camera.up, back).normalize();
    const above = new Vector3().crossVectors(back, side);
    const slope = 0.86 * Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
    controls.target.set(0, 0, flat ? 0 : HIGHEST / 2.6);
    let distance = 3;
    picture.geometry.x.forEach((x, v) => {
      for (const height of flat ? [0] : [0, 0.9 * HIGHEST]) {
        const point = new Vector3()
          .fromArray(this.lift(x, picture.geometry.y[v], NaN))
          .setZ(height)
          .sub(controls.target);
        const reach = Math.max(
          Math.abs(point.dot(side)) / camera.aspect,
          Math.abs(point.dot(above)),
        );
        distance = Math.max(distance, point.dot(back) + reach / slope);
      }
    });
    camera.position.copy(controls.target).addScaledVector(back, distance);
    controls.update();
    this.steered = false;
  }

  resize(): void {
    const { clientWidth, clientHeight } = this.container;
    this.webgl.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.webgl.setSize(clientWidth, clientHeight, false);
    this.camera.aspect = clientWidth / clientHeight || 1;
    this.camera.updateProjectionMatrix();
    this.render(true);
  }

  destroy(): void {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.settling);
    this.controls.dispose();
    this.objects.dispose();
    this.webgl.dispose();
    this.webgl.forceContextLoss();
    this.container.replaceChildren();
  }

  private render(moving = false): void {
    clearTimeout(this.settling);
    cancelAnimationFrame(this.frame);
    const lines = this.objects.thinLines;
    const thinned =
      moving && lines !== undefined && lines.getAttribute('position').count > 8 * MOVING_PIECES;
    lines?.setDrawRange(0, thinned ? 2 * MOVING_PIECES : Infinity);
    if (thinned) this.settling = window.setTimeout(() => this.render(), SETTLE_MILLISECONDS);
    this.frame = requestAnimationFrame(() => this.webgl.render(this.scene, this.camera));
  }
}
