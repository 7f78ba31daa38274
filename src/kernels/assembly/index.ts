export {
  complexAxpy,
  complexChebyshevStep,
  complexDot,
  complexProduct,
  mixedProduct,
} from './complex';
export { galerkin } from './galerkin';
export { gatherEnds } from './edgeRecord';
export {
  assign,
  zero,
  axpy,
  chebyshevStep,
  combine,
  dot,
  multiply,
  multiplyAdd,
  extremes,
  gather,
} from './vector';
export { solveLines } from './lines';
export { solveComplexLines, transformLines } from './modes';
export { findRepeats, sparseProduct, sparseTransposedProduct, stencilProduct } from './sparse';
export { edgeProduct, edgeResidual, edgeDistance } from './edgeProducts';
export { edgeDrift, edgeFactorWithDrift } from './edgeDrift';
export { edgeFactor, edgeReduce, edgeExtend, edgeProject } from './edgeSweeps';
export { factorFront } from './front';
export { packPanel, panelForward, panelDiagonal, panelBackward } from './panel';
export {
  supernodalFactor,
  supernodalForward,
  supernodalJoin,
  supernodalBackward,
} from './supernodal';
export { aggregate, smoothAggregates, transposeRows } from './aggregation';
export { assembleSimplices } from './simplices';
export { coupledChebyshevStep, coupledResidual, interleave, separate } from './coupled';
