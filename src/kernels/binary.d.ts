/** The compiled kernels in base 64, supplied by `cli/vite/kernelsPlugin.ts`. */
declare module 'virtual:kernels' {
  const binary: string;
  export default binary;
}
