const ENDINGS: Record<string, string[]> = {
  mtx: ['_coord.mtx'],
  csv: ['-nodes.csv'],
  shp: ['.dbf', '.prj', '.cpg'],
};
const TRIANGLE_ENDINGS = ['.node', '.ele', '.edge', '.face'];

/** The files that by convention may lie beside this one. */
export function companionsOf(path: string): string[] {
  const [, stem, extension, zipped = ''] = /^(.*)\.(node|ele|mtx|csv|shp)(\.gz)?$/.exec(path) ?? [];
  if (!extension) return [];
  return (ENDINGS[extension] ?? TRIANGLE_ENDINGS).map((ending) => stem + ending + zipped);
}
