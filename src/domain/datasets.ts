import type { Graph } from './graph.ts';
import { scramble } from './random.ts';

/** A published graph. It is other people's data, so the project holds only this description. */
export interface Dataset {
  name: string;
  label: string;
  credit: string;
  homePage: string;
  archiveUrl: string;
  /** The edges, then the coordinates if there are any. */
  files: string[];
  vertices: number;
  edges: number;
  /** See `edgeFingerprint`. */
  fingerprint: number;
}

export const DATASETS = {
  minnesota: {
    name: 'minnesota',
    label: 'Minnesota roads',
    credit: 'D. Gleich, SuiteSparse Matrix Collection (CC BY 4.0)',
    homePage: 'https://sparse.tamu.edu/Gleich/minnesota',
    archiveUrl: 'https://sparse.tamu.edu/MM/Gleich/minnesota.tar.gz',
    files: ['minnesota.mtx', 'minnesota_coord.mtx'],
    vertices: 2642,
    edges: 3303,
    fingerprint: 0x9104d821,
  },
  facebook: {
    name: 'facebook',
    label: 'Facebook friendships',
    credit: 'J. McAuley and J. Leskovec, Stanford Large Network Dataset Collection',
    homePage: 'https://snap.stanford.edu/data/ego-Facebook.html',
    archiveUrl: 'https://snap.stanford.edu/data/facebook_combined.txt.gz',
    files: ['facebook_combined.txt'],
    vertices: 4039,
    edges: 88234,
    fingerprint: 0xb48d5669,
  },
} satisfies Record<string, Dataset>;

export type DatasetName = keyof typeof DATASETS;

/** A checksum of the edges between numbered vertices, blind to their order and direction. */
export function edgeFingerprint({ ids, from, to }: Graph): number {
  const numbers = ids.map(Number);
  let sum = 0;
  for (let e = 0; e < from.length; e++) {
    const [a, b] = [numbers[from[e]], numbers[to[e]]];
    sum = (sum + scramble(scramble(Math.min(a, b) + 1) ^ Math.max(a, b))) >>> 0;
  }
  return sum;
}
