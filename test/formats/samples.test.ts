// Files written by real tools. They are other people's, so they are read from SADDLE_SAMPLES.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadFiles } from '../../src/cli/files.ts';
import { defaultProblem, repair } from '../../src/formats/importing.ts';
import { inspect } from '../../src/formats/inspect.ts';
import { readDraft } from '../../src/formats/readFiles.ts';
import { solve } from '../../src/index.ts';

const folder = process.env.SADDLE_SAMPLES;
if (!folder) console.warn('SADDLE_SAMPLES is not set, so the sample files are skipped.');

test.skipIf(!folder)(
  'every sample matches its manifest, and solves',
  async () => {
    const [, ...rows] = readFileSync(join(folder, 'MANIFEST.tsv'), 'utf8').trim().split('\n');
    for (const row of rows) {
      const [file, , , , points, cells, total, , , pairs, loops, components] = row.split('\t');
      const draft = readDraft(await loadFiles([join(folder, file)]));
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
      expect((await solve(defaultProblem(repair(draft, {}).domain, file))).converged, file).toBe(
        true,
      );
    }
  },
  120_000,
);
