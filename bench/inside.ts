// The parts of the engine that the benchmark needs and the library does not export.
export { loadDatasetGraph } from '../src/cli/datasets.ts';
export { draftFrame, fullFrame } from '../src/results/frames.ts';
export { LiveSolver } from '../src/study/liveSolver.ts';
export { loadProblem } from '../src/cli/loadProblem.ts';
export { provideNodeThreads } from '../src/cli/threads/nodeThreads.ts';
export { compileKernels } from '../src/kernels/kernels.ts';
export { Workspace } from '../src/kernels/workspace.ts';
export { withoutDiagonal } from '../src/linalg/pattern.ts';
export { analyse } from '../src/linalg/sparse/analysis.ts';
export { exactInverse, exactInverseBytes } from '../src/linalg/sparse/exactInverse.ts';
export { nestedDissectionOrder } from '../src/linalg/sparse/nestedDissection.ts';
export { SparseMatrix } from '../src/linalg/sparse/sparseMatrix.ts';
export { collectRows } from '../src/linalg/sparse/sparseRows.ts';
