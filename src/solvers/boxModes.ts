// On a box of Q1 cells with constant coefficients, K and M are sums of Kronecker products of one
// dimension's matrices, whose eigenvectors are sines or cosines (Lynch, Rice and Thomas, 1964).
// In those modes along all axes but the last, what is left is one tridiagonal system for each line.
import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import type { MeshDiscretiser } from '../discretise/mesh/meshDiscretiser.ts';
import { boxStrides } from '../domain/mesh/box.ts';
import { termOf } from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import type { Operator } from '../linalg/operator.ts';
import { constantOf, FORMS, isConstant, type Form, type Term } from '../physics/term.ts';

/** Whether the state is given on the first and on the last side of an axis. */
type Ends = [first: boolean, last: boolean];

/** A mode's eigenvalues, for K, for the consistent M, and for the M that the problem uses. */
interface Mode {
  stiffness: number;
  consistent: number;
  mass: number;
}

/** Whether a term is diagonal in the modes. */
export function isSeparable(term: Term): boolean {
  if (term.boundary || !isConstant(term)) return false;
  if (term.form !== FORMS.tensor) return term.form === FORMS.gradient || term.form === FORMS.mass;
  const axes = Math.sqrt(term.coefficients.length);
  return term.coefficients.every((entry, k) => k % (axes + 1) === 0 || constantOf(entry) === 0);
}

/** The multiplications for each node, which grow with the box. */
export function transformWork(box: number[]): number {
  return box.slice(0, -1).reduce((sum, count) => sum + count + 1, 0);
}

export function boxModesBytes(box: number[]): number {
  const [lines, nodes] = boxStrides(box).slice(-2);
  const tables = box.slice(0, -1).reduce((sum, count) => sum + (count + 1) ** 2, 0);
  return 16 * (nodes + 2 * lines + tables);
}

/** The inverse of K + i scale M on the free nodes. It overwrites its argument. */
export function boxModesInverse(
  workspace: Workspace,
  { formulation, space, fixed, nodeCount }: DiscreteProblem,
  scale: number,
): Operator {
  const box = (space as MeshDiscretiser).mesh.box!;
  const constants = (form: Form): number[] | undefined =>
    termOf(formulation, form)?.coefficients.map((each) => constantOf(each)!);
  const diffusionAlong = (axis: number): number =>
    constants(FORMS.gradient)?.[0] ?? constants(FORMS.tensor)![axis * (box.length + 1)];
  const last = box.length - 1;
  const ends = fixedSides(box, fixed.nodes);
  const axes = box.slice(0, last).map((count, axis) => modesOf(workspace, count, ends[axis]));

  let modes: Mode[] = [{ stiffness: 0, consistent: 1, mass: 1 }];
  axes.forEach(({ angles }, axis) => {
    const h = 1 / box[axis];
    const diffusion = diffusionAlong(axis);
    modes = angles.flatMap((angle) => {
      const bending = 4 * Math.sin(angle / 2) ** 2;
      const consistent = h * (1 - bending / 6);
      return modes.map((faster) => ({
        stiffness: faster.stiffness * consistent + (faster.consistent * diffusion * bending) / h,
        consistent: faster.consistent * consistent,
        mass: faster.mass * (formulation.lumped ? h : consistent),
      }));
    });
  });

  const h = 1 / box[last];
  const reaction = constants(FORMS.mass)?.[0] ?? 0;
  const [own, shared] = formulation.lumped ? [h / 2, 0] : [h / 3, h / 6];
  const blocks = workspace.vector(4 * modes.length);
  modes.forEach(({ stiffness, consistent, mass }, line) => {
    const coupling = (consistent * diffusionAlong(last)) / h;
    blocks[4 * line] = (stiffness * h) / 3 + coupling + reaction * mass * own;
    blocks[4 * line + 1] = scale * mass * own;
    blocks[4 * line + 2] = (stiffness * h) / 6 - coupling + reaction * mass * shared;
    blocks[4 * line + 3] = scale * mass * shared;
  });
  const rows = [box[last] + 1, Number(ends[last][0]), box[last] + 1 - Number(ends[last][1])];

  // A transform takes the fastest axis and makes it the slowest; the way back does the reverse.
  const spare = workspace.vector(2 * nodeCount);
  return (b, x) => {
    let here = workspace.address(b);
    let there = workspace.address(spare);
    const transform = (n: number, table: number, forward: boolean): void => {
      const lines = nodeCount / n;
      const asFastest = [1, n];
      const asSlowest = [lines, 1];
      const [from, to] = forward ? [asFastest, asSlowest] : [asSlowest, asFastest];
      workspace.run('transformLines', lines, n * nodeCount, n, table, here, ...from, there, ...to);
      [here, there] = [there, here];
    };
    for (const { n, toModes } of axes) transform(n, toModes, true);
    const given = [...rows, workspace.address(blocks), here, there];
    workspace.run('solveComplexLines', modes.length, 16 * nodeCount, ...given);
    for (let axis = last - 1; axis >= 0; axis--) {
      if (axis === 0) there = workspace.address(x);
      transform(axes[axis].n, axes[axis].toNodes, false);
    }
  };
}

/** Conditions hold on whole sides, so a side is fixed if it has as many fixed nodes as nodes. */
function fixedSides(box: number[], fixed: Int32Array): Ends[] {
  const strides = boxStrides(box);
  return box.map((count, axis) => {
    const found = new Int32Array(count + 1);
    const stride = strides[axis];
    for (let k = 0; k < fixed.length; k++) found[((fixed[k] / stride) | 0) % (count + 1)]++;
    const whole = strides[box.length] / (count + 1);
    return [found[0] === whole, found[count] === whole];
  });
}

/** V' and V, for the modes V of one axis, orthonormal with weight 1/2 at the ends. Missing ones are zero. */
function modesOf(
  workspace: Workspace,
  cells: number,
  [first, last]: Ends,
): { n: number; angles: number[]; toModes: number; toNodes: number } {
  const n = cells + 1;
  const toModes = workspace.vector(n * n);
  const toNodes = workspace.vector(n * n);
  // Angles are whole multiples of this one, so a period of the wave serves all modes.
  const unit = Math.PI / (2 * cells);
  const period = 4 * cells;
  const wave = Float64Array.from({ length: period }, (_, k) =>
    first ? Math.sin(k * unit) : Math.cos(k * unit),
  );
  const multiples = Array.from({ length: n }, (_, k) => 2 * k + Number(first) + Number(last));
  for (let k = 0; k < n - Number(first) - Number(last); k++) {
    const multiple = multiples[k];
    const size = Math.sqrt((multiple % (2 * cells) === 0 ? 1 : 2) / cells);
    for (let i = Number(first); i < n - Number(last); i++)
      toModes[k * n + i] = toNodes[i * n + k] = size * wave[(i * multiple) % period];
  }
  return {
    n,
    angles: multiples.map((multiple) => multiple * unit),
    toModes: workspace.address(toModes),
    toNodes: workspace.address(toNodes),
  };
}
