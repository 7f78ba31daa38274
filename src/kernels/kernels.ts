type Procedure = (...addressesAndNumbers: number[]) => void;
type Query = (...addressesAndNumbers: number[]) => number;

/** These work on a stretch `from`, `to`, their first two arguments, and threads may share them. */
export const SHARED_KERNELS = [
  'zero',
  'assign',
  'dot',
  'axpy',
  'combine',
  'multiply',
  'multiplyAdd',
  'chebyshevStep',
  'complexDot',
  'complexAxpy',
  'complexChebyshevStep',
  'sparseProduct',
  'stencilProduct',
  'complexProduct',
  'mixedProduct',
  'transformLines',
  'solveComplexLines',
  'edgeProduct',
  'edgeDrift',
  'edgeResidual',
  'edgeDistance',
  'edgeReduce',
  'edgeExtend',
  'gather',
  'coupledResidual',
  'coupledChebyshevStep',
  'interleave',
  'separate',
  'supernodalFactor',
  'supernodalForward',
  'supernodalBackward',
] as const;

export type SharedKernel = (typeof SHARED_KERNELS)[number];

/** The exports of `assembly/index.ts`, where the arguments are described. */
export interface Kernels extends Record<
  SharedKernel,
  (...addressesAndNumbers: number[]) => number | undefined
> {
  extremes: Procedure;
  solveLines: Procedure;
  findRepeats: Query;
  sparseTransposedProduct: Procedure;
  galerkin: Query;
  gatherEnds: Procedure;
  edgeFactor: Query;
  edgeFactorWithDrift: Query;
  edgeProject: Procedure;
  factorFront: Query;
  packPanel: Procedure;
  panelForward: Procedure;
  panelDiagonal: Procedure;
  panelBackward: Procedure;
  supernodalJoin: Procedure;
  aggregate: Query;
  smoothAggregates: Query;
  transposeRows: Procedure;
  assembleSimplices: Procedure;
}

export interface CompiledKernels {
  plain: WebAssembly.Module;
  /** Only where memory can be shared, which in a page takes isolation. */
  shared?: WebAssembly.Module;
}

let compiled: Promise<CompiledKernels> | undefined;

function compile(binary: string): Promise<WebAssembly.Module> {
  return WebAssembly.compile(Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0)));
}

/** Compiles the kernels once; every workspace then makes its own cheap instance. */
export function compileKernels(): Promise<CompiledKernels> {
  compiled ??= import('virtual:kernels').then(async ({ plain, shared }) => ({
    plain: await compile(plain),
    shared: typeof SharedArrayBuffer === 'undefined' ? undefined : await compile(shared),
  }));
  return compiled;
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}
