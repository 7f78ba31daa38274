// A stage is a problem with all of its discretisation chosen: the elements in its keys, and the mesh in its geometry.
import { valueOnEdge, variesAlongEdges } from '../../discretise/graph/data.ts';
import { gradedDivision, halvedIntervals } from '../../discretise/graph/division.ts';
import { meshGraph } from '../../discretise/graph/mesh.ts';
import { checkRefinement } from '../../discretise/mesh/hierarchy.ts';
import type { Graph } from '../../domain/graph.ts';
import { bisected, halved, rounded } from '../../domain/mesh/adapted.ts';
import { canBisect } from '../../domain/mesh/bisect.ts';
import { boxMesh } from '../../domain/mesh/box.ts';
import type { Mesh } from '../../domain/mesh/mesh.ts';
import { compile } from '../../formulation/compile.ts';
import {
  coefficientsOf,
  hasActiveSets,
  isSymmetric,
  isUncontrolled,
  termOf,
  upwindRefusal,
  type Formulation,
} from '../../formulation/formulation.ts';
import { FORMS, formulaOnEdge, formulasOf } from '../../physics/term.ts';
import { checkLengths } from '../../problem/buildGraph.ts';
import { checkMeshSize } from '../../problem/buildMesh.ts';
import { isMesh, type Geometry } from '../../problem/geometry.ts';
import {
  actsOnBoundary,
  DEFAULT_INTERVALS,
  schemeOf,
  type GraphDomain,
  type MeshChoice,
  type Problem,
  type Time,
} from '../../problem/problem.ts';

export interface Stage {
  problem: Problem;
  geometry: Geometry;
}

/** The intervals that an edge starts with. */
const FIRST_INTERVALS = 8;
/** It gets fewer if all edges together would have more than this. */
const FIRST_TOTAL = { linear: 200_000, exact: 20_000 };
/** The finest intervals, as a share of a layer's width. */
const FINEST = { linear: 0.5, exact: 0.25 };
/** Exact elements are graded only for the picture: closely up to so many edges, roughly up to so many, and then not at all. */
const PICTURED_EDGES = { closely: 1000, roughly: 20_000 };

/** What an accuracy leaves to be chosen, apart from the sizes. */
export interface Elements extends Pick<MeshChoice, 'degree' | 'stabilise'>, Pick<Time, 'scheme'> {
  isExact: boolean;
}

/** Each edge then has an equation with constant coefficients, which only its ends tie to the rest. */
function hasExactEdges(formulation: Formulation, graph: Graph): boolean {
  const { terms, control, time, stateBounds, nonlinear, observations } = formulation;
  if (time || stateBounds || nonlinear.length > 0) return false;
  if (!actsOnBoundary(control) && !isUncontrolled(formulation)) return false;
  if (
    !observations.every(
      ({ place }) => place.boundary ?? place.points?.every(({ at }) => typeof at === 'string'),
    )
  )
    return false;
  if (
    coefficientsOf(terms.filter(({ boundary }) => !boundary))
      .flatMap(formulasOf)
      .some(variesAlongEdges)
  )
    return false;
  // With a negative reaction an interval may resonate.
  const [reaction] = termOf(formulation, FORMS.mass)?.coefficients ?? [];
  return (
    !reaction ||
    graph.length.every((_, e) => valueOnEdge(formulaOnEdge(reaction, e), graph, e, 0) >= 0)
  );
}

/** Quadratic elements gain nothing where the control has kinks or jumps, and SUPG does not take them. */
function suitsQuadratics(formulation: Formulation, { blocks }: Mesh): boolean {
  const { control, stateBounds, lumped } = formulation;
  const isKinked =
    control.cellwise || (hasActiveSets(formulation) && !control.actuators) || stateBounds;
  return (
    blocks.every(({ shape }) => shape === 'triangle') &&
    !isKinked &&
    !lumped &&
    isSymmetric(formulation)
  );
}

export function chooseElements(problem: Problem, geometry: Geometry): Elements {
  const formulation = compile(problem);
  if (formulation.fault) throw formulation.fault;
  const { mesh = {} } = problem;
  const isExact = !isMesh(geometry) && !mesh.stabilise && hasExactEdges(formulation, geometry);
  return {
    isExact,
    degree:
      formulation.problem.mesh?.degree ??
      (isMesh(geometry) && suitsQuadratics(formulation, geometry) ? 2 : undefined),
    stabilise: mesh.stabilise ?? (isExact || upwindRefusal(formulation) ? 'none' : 'supg'),
    scheme: schemeOf(problem),
  };
}

export function describeElements({ problem, geometry }: Stage): string {
  const { stabilised, time } = compile(problem);
  const kind =
    !isMesh(geometry) && geometry.division?.isExact
      ? 'exact'
      : problem.mesh?.degree === 2
        ? 'quadratic'
        : 'linear';
  const scheme = time?.scheme === 'crank-nicolson' ? 'Crank–Nicolson' : 'backward Euler';
  return [kind, stabilised && 'SUPG', time && scheme].filter(Boolean).join(', ');
}

function firstDivision(problem: Problem, graph: Graph, isExact: boolean): Graph {
  const edges = graph.from.length;
  checkLengths(graph, problem.domain as GraphDomain);
  const intervals = Math.min(
    FIRST_INTERVALS,
    2 ** Math.max(0, Math.floor(Math.log2(FIRST_TOTAL[isExact ? 'exact' : 'linear'] / edges))),
  );
  const mesh = meshGraph(graph, {
    intervals: problem.mesh?.intervals ?? intervals,
    h: problem.mesh?.h,
  });
  checkMeshSize(2 * mesh.nodeCount, 'mesh');
  const rough = isExact && edges > PICTURED_EDGES.roughly ? Infinity : FINEST.linear;
  const finest = isExact && edges <= PICTURED_EDGES.closely ? FINEST.exact : rough;
  return { ...graph, division: gradedDivision(compile(problem), mesh, finest, isExact) };
}

/** Where the search for an accuracy starts. */
export function firstStage(problem: Problem, geometry: Geometry): Stage {
  const { isExact, degree, stabilise, scheme } = chooseElements(problem, geometry);
  const { mesh, time } = problem;
  return {
    problem: {
      ...problem,
      mesh: { accuracy: mesh!.accuracy, degree, stabilise },
      time: time && { ...time, scheme },
    },
    geometry: isMesh(geometry)
      ? halvedMesh({ ...rounded(geometry), projectsJumps: true }, mesh!.refine ?? 0)
      : firstDivision(problem, geometry, isExact),
  };
}

/** A box of Q1 cells stays a box, with its quick methods. */
function halvedMesh(mesh: Mesh, times: number, staysBox = true): Mesh {
  if (times === 0) return mesh;
  checkRefinement(mesh, { refine: times });
  if (staysBox && mesh.box && !canBisect(mesh) && !mesh.columns)
    return {
      ...mesh,
      ...boxMesh(
        mesh.box.map((count) => count * 2 ** times),
        false,
      ),
    };
  return halvedMesh(halved(mesh), times - 1);
}

/** With every cell's sides halved. */
export function halvedStage({ problem, geometry }: Stage): Stage {
  const { refine = 0, ...mesh } = problem.mesh ?? {};
  if (isMesh(geometry))
    return {
      problem: { ...problem, mesh },
      geometry: halvedMesh(geometry, refine + 1, refine === 0),
    };
  const halves = { ...geometry, division: halvedIntervals(meshGraph(geometry, mesh), () => 1) };
  if (geometry.division) return { problem, geometry: halves };
  // Halving a mesh that misses a layer tells little about it.
  const division = gradedDivision(compile(problem), meshGraph(halves), 2 * FINEST.linear, false);
  if (mesh.h || division.shares.length > halves.division.shares.length)
    return { problem, geometry: { ...geometry, division } };
  return {
    problem: {
      ...problem,
      mesh: { ...mesh, intervals: 2 * (mesh.intervals ?? DEFAULT_INTERVALS) },
    },
    geometry,
  };
}

export function refinesLocally(geometry: Geometry): boolean {
  return !isMesh(geometry) || canBisect(geometry);
}

/** With each cell bisected so many times over, and on a mesh those at each point by its `focus`. */
export function bisectedStage(
  { problem, geometry }: Stage,
  depths: Int8Array,
  focus?: Int8Array,
): Stage {
  return {
    problem,
    geometry: isMesh(geometry)
      ? bisected(geometry, depths, focus)
      : { ...geometry, division: halvedIntervals(meshGraph(geometry), (cell) => depths[cell]) },
  };
}

export function withSteps({ problem, geometry }: Stage, steps: number): Stage {
  return { problem: { ...problem, time: { ...problem.time!, steps } }, geometry };
}

/** As a problem that is solved on its mesh as it stands. */
export function settled({ problem, geometry }: Stage): Stage {
  return { problem: { ...problem, mesh: { ...problem.mesh, accuracy: undefined } }, geometry };
}
