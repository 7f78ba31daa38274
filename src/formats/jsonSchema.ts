import * as z from 'zod/mini';
import { problemSchema } from '../problem/schema.ts';
import { fileDomain } from './importing.ts';

/** The problem file's form, from the schemas that check it. Draft 7 is the one that editors know. */
export function problemJsonSchema(): object {
  const domain = z.discriminatedUnion('kind', [
    ...problemSchema.shape.domain.def.options,
    fileDomain,
  ]);
  const file = z.extend(problemSchema, { domain });
  return {
    title: 'Saddle Lab problem file',
    ...z.toJSONSchema(file, { io: 'input', target: 'draft-7' }),
  };
}
