import type { Graph } from '../../domain/graph.ts';
import { pickVertices, type VertexRule } from '../../domain/vertexRules.ts';
import { indicesWhere } from '../../linalg/groups.ts';
import { maskOf } from '../../linalg/operator.ts';
import type { Control, Problem } from '../../problem/problem.ts';
import type { RepairedGraph } from '../repaired.ts';
import { meanDelay } from './reach.ts';
import { parameterNamer, rounded, roundedBeta, slider, type Start } from './start.ts';

const MOST_CONTROLS = 12;
/** Diffusion over reaction, in mean delays. Far from the controls the state is then about half of theirs. */
const REACH = 2;
/** The controls' cost, as a share of the misfit without them. */
const PRICE = 0.02;
const ACCURACY = 1e-4;

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

function randomControls(graph: Graph): { on: VertexRule; vertices: number[] } {
  const on = {
    rule: 'random',
    count: Math.min(MOST_CONTROLS, Math.ceil(graph.ids.length / 4)),
    seed: 1,
  } as const;
  return { on, vertices: pickVertices(graph, on, new Set()) };
}

/** Values at the controls that keep a substance at 1 everywhere, though it decays. */
function keepingLevel(
  graph: Graph,
  on: Control['on'],
  count: number,
): Pick<Problem, 'mesh' | 'control' | 'target' | 'beta'> {
  return {
    mesh: { accuracy: ACCURACY },
    control: { kind: 'dirichlet', on, lower: 0 },
    target: 1,
    beta: roundedBeta((PRICE * sum(graph.length)) / count),
  };
}

function general({ graph }: RepairedGraph): Start {
  return {
    id: 'general',
    label: 'Diffusion and decay',
    description: 'Values at a few random vertices keep the state near 1. All edges conduct alike.',
    pose() {
      const { on, vertices } = randomControls(graph);
      const diffusion = rounded(REACH * meanDelay(graph, vertices));
      return {
        equation: { diffusion, reaction: 1 },
        ...keepingLevel(graph, on, vertices.length),
      };
    },
  };
}

/** A usual rate for chlorine in drinking water, per day. */
const BULK_DECAY = 0.5;

function pipes(repaired: RepairedGraph): Start | undefined {
  const { graph, subject } = repaired;
  const [name, diameter] =
    [...graph.columns!.cells].find(([name]) => /^diam(eter)?(_?(mm|m|in))?$/i.test(name)) ?? [];
  if (!diameter?.every((value) => value > 0)) return undefined;
  const kinds = graph.columns!.tags!.points.get('node');
  const supplies = [
    ...indicesWhere(graph.ids.length, (v) =>
      /^(reservoir|tank)$/.test(kinds?.words[kinds.codes[v]] ?? ''),
    ),
  ];
  return {
    id: 'pipes',
    label: 'Decay along pipes',
    description: `A dose at ${supplies.length > 0 ? 'each reservoir and tank' : 'a few random vertices'} keeps a concentration near 1. Each pipe counts with its cross-section. No flow is computed: dispersion stands in for it.`,
    pose() {
      const { on, vertices } =
        supplies.length > 0
          ? { on: supplies.map((v) => graph.ids[v]), vertices: supplies }
          : randomControls(graph);
      const squaredReach = REACH * meanDelay(graph, vertices, (e) => diameter[e] ** 2);
      const perRadius = subject?.kind !== 'pipes' ? 2 : subject.diameterUnit === 'in' ? 24 : 2000;
      const area = `pi*(${name}/${perRadius})^2`;
      const [dispersion, decay] = ['dispersion', 'decay'].map(parameterNamer(repaired));
      return {
        parameters: {
          [dispersion]: slider(rounded(BULK_DECAY * squaredReach)),
          [decay]: slider(BULK_DECAY),
        },
        equation: { diffusion: `${dispersion}*${area}`, reaction: `${decay}*${area}` },
        ...keepingLevel(graph, on, vertices.length),
      };
    },
  };
}

/** Usual values for a passive neuron: the axial resistivity in Ω cm, and the membrane's resistance in Ω cm². */
const AXIAL = 100;
const MEMBRANE = 20_000;
const TARGET_MILLIVOLTS = 10;

function cable(repaired: RepairedGraph): Start | undefined {
  const { graph, subject, scale } = repaired;
  const radii = graph.columns!.points.get('radius');
  const thinnest = radii?.reduce(
    (least, radius) => (radius > 0 ? Math.min(least, radius) : least),
    Infinity,
  );
  if (subject?.kind !== 'neuron' || !radii || !thinnest || thinnest === Infinity) return undefined;
  return {
    id: 'cable',
    label: 'Cable equation',
    description:
      'A current at the root, in nA, holds the membrane near 10 mV above rest. Ra is the axial resistivity in Ω cm, and Rm the membrane’s resistance in Ω cm².',
    pose() {
      // With these factors the two conductances are in microsiemens, whatever the file's unit.
      const axial = rounded((100 * subject.micrometres) / scale, 6);
      const leak = rounded(0.02 * subject.micrometres ** 2 * scale, 6);
      const radiusOf = (e: number): number =>
        Math.max(thinnest, (radii[graph.from[e]] + radii[graph.to[e]]) / 2);
      const hasParent = maskOf(graph.ids.length, graph.to);
      const roots = [...indicesWhere(hasParent.length, (v) => !hasParent[v])].slice(
        0,
        MOST_CONTROLS,
      );
      if (roots.length === 0) roots.push(0);
      const mass = sum(
        graph.length.map((length, e) => (length * leak * Math.PI * radiusOf(e)) / MEMBRANE),
      );
      const radius = radii.every((value) => value > 0) ? 'radius' : `max(radius, ${thinnest})`;
      return {
        parameters: { Ra: slider(AXIAL), Rm: slider(MEMBRANE) },
        mesh: { accuracy: ACCURACY },
        equation: { diffusion: `${axial}*pi*${radius}^2/Ra`, reaction: `${leak}*pi*${radius}/Rm` },
        control: { kind: 'neumann', on: roots.map((v) => graph.ids[v]) },
        target: TARGET_MILLIVOLTS,
        // The leak through the whole membrane is `mass`, so a current of that size raises the mean potential by 1.
        beta: roundedBeta((PRICE * sum(graph.length) * roots.length) / mass ** 2),
      };
    },
  };
}

export function graphStarts(repaired: RepairedGraph): Start[] {
  return [general(repaired), pipes(repaired), cable(repaired)].flatMap((start) => start ?? []);
}
