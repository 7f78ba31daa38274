// `npm run bench` runs every part but the long ones; `npm run bench -- graphs` runs the named ones.
import { cpus } from 'node:os';
import { accuracy, exactEdges } from './accuracy.js';
import { everyday } from './everyday.js';
import { flowIterations } from './flow.js';
import { feti, workers } from './feti.js';
import { files } from './files.js';
import { bandwidth, factor } from './kernels.js';
import { largest, leaks } from './large.js';
import { live } from './live.js';
import { poisson, scaling } from './meshes.js';
import { graphs, meshes } from './race.js';
import { newton, sparsity } from './terms.js';

import { wait } from './wait.js';

const PARTS = {
  everyday,
  graphs,
  meshes,
  factor,
  bandwidth,
  live,
  wait,
  poisson,
  scaling,
  feti,
  workers,
  files,
  newton,
  sparsity,
  accuracy,
  exactEdges,
};
const ALL = { ...PARTS, flowIterations, largest, leaks };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of chosen) {
  if (!Object.hasOwn(ALL, name)) throw new Error(`Choose from: ${Object.keys(ALL).join(', ')}`);
  console.log(`\n${name}`);
  const rows = await ALL[name]();
  console.table(rows);
  if (!rows.every(({ met }) => met)) process.exitCode = 1;
}
