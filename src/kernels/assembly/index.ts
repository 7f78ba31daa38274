export { axpy, chebyshevStep, combine, dot, multiply, multiplyAdd, extremes } from './vector';
export { solveLines } from './lines';
export { sparseProduct, sparseTransposedProduct } from './sparse';
export { edgeProduct, edgeResidual, edgeDistance } from './edgeProducts';
export { edgeFactor, edgeReduce, edgeExtend, edgeProject } from './edgeSweeps';
export { factorFront, panelForward, panelDiagonal, panelBackward } from './front';
export { supernodalFactor, supernodalSolve } from './supernodal';
