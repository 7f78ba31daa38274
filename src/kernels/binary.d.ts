/** The compiled kernels in base 64, supplied by `cli/vite/kernelsPlugin.ts`. */
declare module 'virtual:kernels' {
  export const plain: string;
  /** For a shared memory. */
  export const shared: string;
}

declare module 'virtual:formula-kernels' {
  export const plain: string;
}
