// Whether loading grows in proportion to the file: a quarter of a million items against a million.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MOST_GROWTH = 6;

function edgeList(path, count) {
  const vertices = count / 4;
  writeFileSync(
    path,
    Array.from(
      { length: count },
      (_, e) => `${e % vertices} ${(e * e + (e >> 3)) % vertices}\n`,
    ).join(''),
  );
}

function mesh(path, count) {
  const side = Math.round(Math.sqrt(count / 2));
  const domain = { kind: 'box', cells: [side, side], element: 'P1' };
  writeFileSync(
    `${path}.json`,
    JSON.stringify({ version: 1, domain, control: { kind: 'distributed' }, target: 1, beta: 1 }),
  );
  execFileSync(process.execPath, ['dist/lib/cli.js', 'convert', `${path}.json`, path]);
}

/** From the file to a checked graph or mesh, in a fresh process. */
function load(path) {
  const program = `
    import { loadProblem } from './dist/bench/inside.js';
    const started = performance.now();
    await loadProblem(process.argv[1], {}, () => {});
    console.log(JSON.stringify([(performance.now() - started) / 1000, process.resourceUsage().maxRSS / 1024]));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program, path]));
}

export function files() {
  const folder = mkdtempSync(join(tmpdir(), 'saddle-lab-'));
  try {
    return Object.entries({ 'edges.txt': edgeList, 'cells.msh': mesh }).map(([name, write]) => {
      const [small, large] = [250e3, 1e6].map((count) => {
        write(join(folder, name), count);
        return load(join(folder, name));
      });
      const [time, memory] = large.map((value, k) => +(value / small[k]).toPrecision(2));
      return {
        file: name,
        'million s': +large[0].toPrecision(2),
        'peak MB': Math.round(large[1]),
        'time ×': time,
        'memory ×': memory,
        met: Math.max(time, memory) < MOST_GROWTH,
      };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
