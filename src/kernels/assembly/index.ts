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
} from './vector';
export { solveLines } from './lines';
export { solveComplexLines, transformLines } from './modes';
export { findRepeats, sparseProduct, sparseTransposedProduct, stencilProduct } from './sparse';
export { edgeProduct, edgeResidual, edgeDistance } from './edgeProducts';
export { edgeDrift, edgeFactorWithDrift } from './edgeDrift';
export { edgeFactor, edgeReduce, edgeExtend, edgeProject } from './edgeSweeps';
export { factorFront, panelForward, panelDiagonal, panelBackward } from './front';
export { supernodalFactor, supernodalSolve } from './supernodal';
