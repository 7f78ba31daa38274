import * as z from 'zod/mini';
import type { ListedGraph, ListedMesh } from '../problem/problem.ts';

/** How to take a graph or mesh file. `docs/files.md` gives the defaults. */
export const importChoices = {
  length: z.optional(z.string()),
  mergeDirections: z.optional(z.boolean()),
  largestComponent: z.optional(z.boolean()),
  geographic: z.optional(z.boolean()),
  scale: z.optional(z.number().check(z.positive())),
  encoding: z.optional(z.string()),
};

export type ImportChoices = z.infer<z.ZodMiniObject<typeof importChoices>>;

export interface Repaired {
  domain: ListedGraph | ListedMesh;
  changes: string[];
  /** The median edge length, or the mesh's width, before scaling. */
  size: number;
}
