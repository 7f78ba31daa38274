import { groupCount } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import { quote } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import { boundingBox } from '../mesh/measure.ts';
import type { RepairedMesh } from '../repaired.ts';
import { parameterNamer, rounded, roundedBeta, slider, type Start } from './start.ts';

/** The state follows its target but for a layer along the boundary, of this share of the domain's thickness. */
const LAYER = 0.08;
/** Refinement aims at the first, and where it has to stop, the layer is made wide enough for the second. */
const CELLS_PER_LAYER = 2.5;
const FEWEST_PER_LAYER = 1.75;
/** By dimension: refinement stops before there are more cells than this. */
const MOST_CELLS = [0, 0, 150_000, 150_000];
const MOST_MATERIALS = 12;

/** The refinement, and the width of a layer that it resolves. Beta is that width to the fourth, over the diffusion squared. */
function resolution({ mesh, measures }: RepairedMesh): { mesh?: Problem['mesh']; layer: number } {
  const { dimension, measure, rim, cellSize } = measures;
  // For a square or a cube this is its side.
  const thickness = rim > 0 ? (2 * dimension * measure) / rim : Math.sqrt(measure) / 2;
  const sizeAfter = (refine: number): number => cellSize / 2 ** refine;
  const cellsAfter = (refine: number): number => groupCount(mesh.cells) * 2 ** (dimension * refine);
  let refine = 0;
  while (
    CELLS_PER_LAYER * sizeAfter(refine) > LAYER * thickness &&
    cellsAfter(refine + 1) <= MOST_CELLS[dimension]
  )
    refine++;
  return {
    ...(refine > 0 && { mesh: { refine } }),
    layer: Math.max(LAYER * thickness, FEWEST_PER_LAYER * sizeAfter(refine)),
  };
}

/** A whole wave along x, times half a wave along each other axis on which the mesh has some width. */
function waveOver(low: number[], widths: number[], size: number): string {
  const factor = (axis: number): string => {
    const halfWaves = axis === 0 ? 2 : 1;
    const frequency = rounded((halfWaves * Math.PI) / widths[axis], 3);
    // Map coordinates lie far from the origin, and need more digits.
    const start = rounded(
      low[axis],
      Math.min(15, 4 + Math.ceil(Math.log10(1 + Math.abs(low[axis]) / widths[axis]))),
    );
    return `sin(${frequency}*(${'xyz'[axis]} ${start < 0 ? '+' : '-'} ${Math.abs(start)}))`;
  };
  const wideAxes = [...widths.keys()].filter((axis) => widths[axis] > 0.01 * size);
  return wideAxes.map(factor).join('*');
}

/** A closed surface has no boundary to fix. */
function zeroOnBoundary({ measures }: RepairedMesh): Pick<Problem, 'boundary'> {
  return measures.rim > 0 ? { boundary: [{ on: 'all', dirichlet: 0 }] } : {};
}

function general(repaired: RepairedMesh): Start {
  return {
    id: 'general',
    label: 'Distributed control',
    description: 'A source anywhere makes the state follow a wave. There is one material.',
    pose() {
      const { low, widths } = boundingBox(repaired.mesh.points);
      const size = Math.max(...widths);
      const { layer, ...mesh } = resolution(repaired);
      // Diffusion that grows with the domain makes the answer independent of the unit of length.
      const diffusion = rounded(size ** 2, 1);
      return {
        ...mesh,
        equation: { diffusion, reaction: 1 },
        ...zeroOnBoundary(repaired),
        control: { kind: 'distributed' },
        target: waveOver(low, widths, size),
        beta: roundedBeta(layer ** 4 / diffusion ** 2),
      };
    },
  };
}

function inFormula(name: string): string {
  const isPlain = /^[a-z_]\w+$/i.test(name) && !/^(pi|true|false|null|this)$/.test(name);
  return isPlain ? name : `data("${name.replace(/["\\]/g, '\\$&')}")`;
}

function materials(repaired: RepairedMesh): Start | undefined {
  const { mesh, measures } = repaired;
  const count = groupCount(mesh.cells);
  // Where regions overlap, the smaller one holds.
  const parts = Object.entries(mesh.regions ?? {})
    .filter(([, cells]) => cells.length < count)
    .sort(([, a], [, b]) => a.length - b.length);
  if (parts.length === 0 || parts.length > MOST_MATERIALS) return undefined;
  const names = parts.map(([name]) => name);
  return {
    id: 'materials',
    label: 'Conduction with a material for each region',
    description: `Each region has a conductivity of its own, at first 1. Heating ${quote(names[0])} keeps the temperature near 1.`,
    pose() {
      const { layer, ...refinement } = resolution(repaired);
      const hasRest = maskOf(count, Int32Array.from(parts.flatMap(([, cells]) => cells))).includes(
        0,
      );
      const parameters = [...names, ...(hasRest ? ['other'] : [])]
        .map((name) => `k_${name}`)
        .map(parameterNamer(repaired));
      const diffusion = parameters.reduceRight(
        (rest, parameter, k) => `if(${inFormula(names[k])}, ${parameter}, ${rest})`,
      );
      return {
        parameters: Object.fromEntries(parameters.map((name) => [name, slider(1)])),
        ...refinement,
        equation: {
          diffusion,
          ...(measures.rim === 0 && { reaction: rounded(1 / measures.measure, 1) }),
        },
        ...zeroOnBoundary(repaired),
        control: { kind: 'distributed', region: inFormula(names[0]) },
        target: 1,
        beta: roundedBeta(layer ** 4),
      };
    },
  };
}

export function meshStarts(repaired: RepairedMesh): Start[] {
  return [general(repaired), materials(repaired)].flatMap((start) => start ?? []);
}
