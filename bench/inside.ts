// The parts of the engine that the benchmark needs and the library does not export.
export { loadDatasetGraph } from '../src/cli/datasets.ts';
export { draftFrame, fullFrame } from '../src/study/frames.ts';
export { LiveSolver } from '../src/study/liveSolver.ts';
export { loadProblem } from '../src/cli/loadProblem.ts';
