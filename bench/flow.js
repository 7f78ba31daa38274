// The iterations of MINRES with the Stokes blocks, over meshes and prices.
import { readFileSync } from 'node:fs';
import { solve } from '../dist/lib/node.js';

const MOST_ITERATIONS = 90;
const published = JSON.parse(readFileSync('test/reference/flow/stokes-published.json', 'utf8'));

export async function flowIterations() {
  const rows = [];
  for (const inner of ['exact', 'gmg'])
    for (const cells of [8, 32, 128]) {
      const row = { inner, cells, met: true };
      for (const beta of [1, 1e-2, 1e-4, 1e-6, 1e-8]) {
        const domain = { ...published.domain, cells: [cells, cells] };
        const { iterations, converged } = await solve({
          ...published,
          domain,
          beta,
          solver: { method: 'minres', inner, tolerance: 1e-6 },
        });
        row[`β ${beta.toExponential()}`] = iterations;
        row.met &&= converged && (inner !== 'exact' || iterations <= MOST_ITERATIONS);
      }
      rows.push(row);
    }
  return rows;
}
