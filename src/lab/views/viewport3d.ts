import { Matrix4, MOUSE, PerspectiveCamera, Scene, TOUCH, Vector3, WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

export type Triple = [number, number, number];

const FIELD_OF_VIEW = 24;

/** A canvas with a camera that the user can move, around things within the cube from -1 to 1. */
export class Viewport3D {
  readonly scene = new Scene();
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW, 1, 0.02, 100);
  readonly controls: OrbitControls;
  /** The user has moved the camera since it was last fitted. */
  steered = false;
  // The picture is kept after it is shown, for a video to copy.
  private readonly webgl = new WebGLRenderer({
    antialias: true,
    alpha: true,
    preserveDrawingBuffer: true,
  });
  private frame = 0;

  /** A `flat` one looks straight down, and cannot be turned. */
  constructor(
    private readonly container: HTMLElement,
    readonly flat: boolean,
    private readonly onMove: () => void,
  ) {
    container.append(this.webgl.domElement);
    if (!flat) this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, this.webgl.domElement);
    Object.assign(this.controls, {
      zoomToCursor: true,
      minDistance: 0.05,
      maxDistance: 60,
      enableRotate: !flat,
    });
    if (flat) [this.controls.mouseButtons.LEFT, this.controls.touches.ONE] = [MOUSE.PAN, TOUCH.PAN];
    this.controls.addEventListener('change', () => {
      this.steered = true;
      onMove();
    });
    this.webgl.domElement.addEventListener('webglcontextrestored', () => this.render());
  }

  /** To pixels and a depth, for the camera as it stands; NaN behind it. */
  projection(): (point: ArrayLike<number>, at?: number) => Triple {
    const { camera } = this;
    const { clientWidth, clientHeight } = this.container;
    camera.updateMatrixWorld();
    const matrix = new Matrix4().multiplyMatrices(
      camera.projectionMatrix,
      camera.matrixWorldInverse,
    );
    const vector = new Vector3();
    return (point, at = 0) => {
      vector.fromArray(point, at).applyMatrix4(matrix);
      if (Math.abs(vector.z) > 1) return [NaN, NaN, NaN];
      return [((1 + vector.x) * clientWidth) / 2, ((1 - vector.y) * clientHeight) / 2, vector.z];
    };
  }

  /** Where a pixel's line of sight meets the plane z = 0. */
  onFloor(left: number, top: number): [number, number] {
    const { camera, container } = this;
    camera.updateMatrixWorld();
    const sight = new Vector3(
      (2 * left) / container.clientWidth - 1,
      1 - (2 * top) / container.clientHeight,
      0.5,
    )
      .unproject(camera)
      .sub(camera.position);
    const { x, y } = sight.multiplyScalar(-camera.position.z / sight.z).add(camera.position);
    return [x, y];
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

  /** Looks at a height over the origin, and steps back until all the points are in view. */
  fit(points: Iterable<Triple>, height: number): void {
    const { camera, controls } = this;
    const back = this.flat ? new Vector3(0, 0, 1) : new Vector3(-0.4, -0.8, 0.5).normalize();
    const side = new Vector3().crossVectors(camera.up, back).normalize();
    const above = new Vector3().crossVectors(back, side);
    const slope = 0.86 * Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
    controls.target.set(0, 0, height);
    let distance = 1;
    for (const place of points) {
      const point = new Vector3(...place).sub(controls.target);
      const reach = Math.max(Math.abs(point.dot(side)) / camera.aspect, Math.abs(point.dot(above)));
      distance = Math.max(distance, point.dot(back) + reach / slope);
    }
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
    this.onMove();
  }

  render(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.webgl.render(this.scene, this.camera));
  }

  destroy(): void {
    cancelAnimationFrame(this.frame);
    this.controls.dispose();
    this.webgl.dispose();
    this.webgl.forceContextLoss();
    this.container.replaceChildren();
  }
}
