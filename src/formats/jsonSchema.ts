import * as z from 'zod/mini';
import { FULL_SCHEMAS, problemSchema, VALUES_OF_NAMED } from '../problem/schema.ts';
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

function asPart(schema: z.ZodMiniType): z.core.JSONSchema.BaseSchema {
  const part = jsonSchemaOf(schema);
  delete part.$schema;
  return part;
}

function jsonSchemaOf(schema: z.ZodMiniType): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    override({ zodSchema, jsonSchema }) {
      const full = FULL_SCHEMAS.get(zodSchema);
      const values = VALUES_OF_NAMED.get(zodSchema);
      if (full) Object.assign(jsonSchema, asPart(full));
      if (values)
        Object.assign(jsonSchema, { type: 'object', additionalProperties: asPart(values) });
    },
  });
}
