// Seeded damage to a file of each format. ROUNDS and SEED make it longer.
import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/domain/random.ts';
import { ProblemError } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { parseProblem } from '../../src/problem/parse.ts';
import { GRAPHS, imported, MESHES } from '../support/files.ts';

const { ROUNDS = 200, SEED = 7 } = process.env;
const AWKWARD =
  'closed-a.inp geoids-a.geojson junction-c.geojson linemesh-a.msh lowdim-a.msh namecolumn-c.csv projected-a.graphml scipy-symmetric-array.mtx tuples-a.edgelist vtk-binary-string-field.vtk vtu-informationkey.vtu zip64.zip message-c.xlsx'.split(
    ' ',
  );
const SAMPLES = Object.entries({
  ...GRAPHS,
  ...MESHES,
  zip: { z: zipSync({ f: Buffer.from(GRAPHS.list.f) }) },
  ...Object.fromEntries(
    AWKWARD.map((name) => [name, { [name]: readFileSync(`test/formats/awkward/${name}`) }]),
  ),
});
const INSERTS = [
  '',
  '-',
  '0',
  '9',
  '99999999999',
  '1e308',
  '.5',
  '"',
  ',',
  '\n',
  ' ',
  '\xff',
  '\0',
  'null',
  '[]',
  '__proto__',
];

test.each(SAMPLES)('damaged %s gives a sound problem or a clear refusal', async (_, files) => {
  const random = seededRandom(Number(SEED));
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  const damaged = (bytes) => {
    const at = below(bytes.length);
    const elsewhere = below(bytes.length);
    const added = below(5)
      ? Buffer.from(pick(INSERTS), 'latin1')
      : bytes.subarray(elsewhere, elsewhere + below(30));
    return Buffer.concat([
      bytes.subarray(0, at),
      added,
      bytes.subarray(at + pick([0, 1, 1, 1, added.length, 9, 1e9])),
    ]);
  };
  for (let round = 0; round < ROUNDS; round++) {
    const name = pick(Object.keys(files));
    const once = damaged(Buffer.from(files[name]));
    const bytes = below(3) ? once : damaged(once);
    const result = await imported({ ...files, [name]: bytes }).catch((error) => ({ error }));
    const shown = JSON.stringify(bytes.toString('latin1').slice(0, 1500));
    if (result.error)
      expect(result.error, `${result.error.stack}\n${shown}`).toBeInstanceOf(ProblemError);
    else {
      const rebuild = async () =>
        buildGeometry(parseProblem(structuredClone(result.problem)).domain);
      await expect(rebuild(), shown).resolves.toBeDefined();
    }
  }
});
