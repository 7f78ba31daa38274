type Procedure = (...addressesAndNumbers: number[]) => void;
type Query = (...addressesAndNumbers: number[]) => number;

/** The exports of `assembly/index.ts`, where the arguments are described. */
export interface Kernels {
  dot: Query;
  axpy: Procedure;
  combine: Procedure;
  multiply: Procedure;
  multiplyAdd: Procedure;
  extremes: Procedure;
  chebyshevStep: Procedure;
  solveLines: Procedure;
  sparseProduct: Procedure;
  sparseTransposedProduct: Procedure;
  edgeProduct: Procedure;
  edgeResidual: Query;
  edgeDistance: Query;
  edgeFactor: Query;
  edgeReduce: Procedure;
  edgeExtend: Procedure;
  edgeProject: Procedure;
  factorFront: Query;
  panelForward: Procedure;
  panelDiagonal: Procedure;
  panelBackward: Procedure;
  supernodalFactor: Query;
  supernodalSolve: Procedure;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiles the kernels once; every workspace then makes its own cheap instance. */
export function compileKernels(): Promise<WebAssembly.Module> {
  compiled ??= import('virtual:kernels').then(({ default: binary }) =>
    WebAssembly.compile(Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0))),
  );
  return compiled;
}
