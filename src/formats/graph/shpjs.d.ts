// The package has no types of its own, and those on npm describe an older version.
declare module 'shpjs' {
  export function parseShp(bytes: DataView): unknown[];
  export function parseDbf(bytes: DataView, encoding?: string): Record<string, unknown>[];
}
