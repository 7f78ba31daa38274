// A listed mesh is hundreds of thousands of short lists, and copying those to a worker would freeze the page. So a problem
// that is passed to one takes its mesh as typed arrays. Both sides import this for its effect.

import { transferHandlers } from 'comlink';
import { listMesh, meshArrays, type MeshArrays } from '../../problem/meshArrays.ts';
import type { ListedMesh, Problem } from '../../problem/problem.ts';

type OnListedMesh = Problem & { domain: ListedMesh };

const packed = new WeakMap<ListedMesh, MeshArrays>();

transferHandlers.set('problem on a listed mesh', {
  canHandle: (value): value is OnListedMesh =>
    (value as Partial<Problem> | undefined)?.domain?.kind === 'mesh',
  serialize(problem: OnListedMesh) {
    const { domain } = problem;
    if (!packed.has(domain)) packed.set(domain, meshArrays(domain));
    const rest = { ...domain, points: [], cells: [] };
    return [{ problem: { ...problem, domain: rest }, arrays: packed.get(domain) }, []];
  },
  deserialize({ problem, arrays }: { problem: OnListedMesh; arrays: MeshArrays }): Problem {
    const { points, cells } = listMesh(arrays);
    return { ...problem, domain: { ...problem.domain, points, cells } };
  },
});
