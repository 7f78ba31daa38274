import * as z from 'zod/mini';

const names = (
  fewest: number,
  most: number,
  message: string,
): z.ZodMiniOptional<z.ZodMiniArray<z.ZodMiniString>> =>
  z.optional(z.array(z.string()).check(z.minLength(fewest, message), z.maxLength(most, message)));

/** How to take a graph or mesh file. `docs/files.md` gives the defaults. */
export const importChoices = {
  ends: names(2, 2, 'must name two columns'),
  id: z.optional(z.string()),
  length: z.optional(z.string()),
  position: names(2, 6, 'must name the columns of x and y, and perhaps z'),
  join: z.optional(z.boolean()),
  snap: z.optional(z.number().check(z.positive())),
  mergeDirections: z.optional(z.boolean()),
  largestComponent: z.optional(z.boolean()),
  dropClosed: z.optional(z.boolean()),
  geographic: z.optional(z.boolean()),
  scale: z.optional(z.number().check(z.positive())),
  encoding: z.optional(z.string()),
};

export type ImportChoices = z.infer<z.ZodMiniObject<typeof importChoices>>;
