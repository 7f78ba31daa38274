// Files written by real tools. They are other people's, so they are read from SADDLE_SAMPLES.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadFiles } from '../../src/cli/files.ts';
import { poseStart, repair, startsFor } from '../../src/formats/importing.ts';
import { inspect } from '../../src/formats/inspect.ts';
import { readDraft } from '../../src/formats/readFiles.ts';
import { arraysOf, withDomain } from '../../src/formats/repaired.ts';
import { solve } from '../../src/index.ts';

const folder = process.env.SADDLE_SAMPLES;
if (!folder) console.warn('SADDLE_SAMPLES is not set, so the sample files are skipped.');

function refined(problem) {
  const { intervals, h, refine = 0 } = problem.mesh ?? {};
  return {
    ...problem,
    mesh: h ? { h: h / 2 } : intervals ? { intervals: 2 * intervals } : { refine: refine + 1 },
  };
}

test.skipIf(!folder)(
  'every sample matches its manifest, and each start on it is resolved',
  async () => {
    const [, ...rows] = readFileSync(join(folder, 'MANIFEST.tsv'), 'utf8').trim().split('\n');
    for (const row of rows) {
      const [file, , , , points, cells, total, , , pairs, loops, components] = row.split('\t');
      const draft = await readDraft(await loadFiles([join(folder, file)]));
      const found = inspect(draft);
      expect(found.vertices ?? found.points, file).toBe(Number(points));
      if (cells === '-') continue;
      expect(found.edges ?? found.cells, file).toBe(
        cells.split(', ').reduce((sum, part) => sum + parseInt(part), 0),
      );
      expect(found.components, file).toBe(Number(components));
      if (pairs !== '-')
        expect([found.pairs, found.loops], file).toEqual([pairs, loops].map(Number));
      const [, what, sum] = /(.*?): ([\d.]+)/.exec(total) ?? [];
      if (/length|dist|area|volume/.test(what))
        expect((found.length ?? found.measure) / sum, file).toBeCloseTo(1, 7);
      const repaired = repair(draft, {});
      for (const { id } of startsFor(repaired)) {
        const problem = withDomain(poseStart(repaired, file, id), arraysOf(repaired));
        const [first, finer] = [await solve(problem), await solve(refined(problem))];

        expect.soft(first.converged, file).toBe(true);
        expect
          .soft(Math.abs(first.objective / finer.objective - 1), `${file} ${id}`)
          .toBeLessThan(found.kind === 'graph' ? 0.001 : 0.03);
        if (found.kind === 'graph') expect.soft(first.stateMin, file).toBeGreaterThanOrEqual(0);
      }
    }
  },
  600_000,
);
