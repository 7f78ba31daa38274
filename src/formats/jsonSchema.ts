import * as z from 'zod/mini';
import { problemSchema, VALUES_OF_NAMED } from '../problem/schema.ts';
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
    ...jsonSchemaOf(file),
  };
}

function jsonSchemaOf(schema: z.ZodMiniType): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    override({ zodSchema, jsonSchema }) {
      const values = VALUES_OF_NAMED.get(zodSchema);
      if (!values) return;
      const additionalProperties = jsonSchemaOf(values);
      delete additionalProperties.$schema;
      Object.assign(jsonSchema, { type: 'object', additionalProperties });
    },
  });
}
