import * as z from 'zod/mini';
import { DATASETS } from '../domain/datasets.ts';
import type { Generator } from '../domain/generators/generator.ts';
import { GENERATORS } from '../domain/generators/index.ts';
import { nearest, quote } from './errors.ts';
import { checkWith } from './schemaFaults.ts';

// The objects below are compiled to nothing but closures.
z.config({ jitless: true });

/** An object whose unknown keys are errors that name the nearest known one. */
export function object<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return undefined;
      const [key] = issue.keys;
      const guess = nearest(key, Object.keys(shape));
      return `unknown key ${quote(key)}; the nearest known one is ${quote(guess)}`;
    },
  });
}

/** The schema of the values of each `named` object, which the JSON Schema needs. */
export const VALUES_OF_NAMED = new Map<unknown, z.ZodMiniType>();

/** An object whose keys are the user's text. Zod's own record would drop "__proto__" in silence. */
function named(value: z.ZodMiniType): z.ZodMiniType {
  const schema = z.unknown().check((payload) => {
    const input = payload.value;
    if (typeof input !== 'object' || input === null || Array.isArray(input))
      return void payload.issues.push({ code: 'invalid_type', expected: 'object', input });
    for (const [name, entry] of Object.entries(input)) {
      const result = checkWith(value, entry);
      if (!('fault' in result)) continue;
      const { message, path } = result.fault;
      payload.issues.push({ code: 'custom', input: entry, message, path: [name, ...path] });
    }
  });
  VALUES_OF_NAMED.set(schema, value);
  return schema;
}

/** The full schema behind each `quickLists`, which the JSON Schema needs. */
export const FULL_SCHEMAS = new Map<unknown, z.ZodMiniType>();

/** A long list of short lists. Zod would take longer over it than the solve does, so it is asked only to name a fault. */
function quickLists(
  full: z.ZodMiniType,
  least: number,
  isSound: (list: unknown[]) => boolean,
): z.ZodMiniType {
  const schema = z.unknown().check((payload) => {
    const input = payload.value;
    let k = 0;
    while (Array.isArray(input) && Array.isArray(input[k]) && isSound(input[k])) k++;
    if (k >= least && k === (input as unknown[]).length) return;
    const result = checkWith(full, input);
    if ('fault' in result) payload.issues.push({ code: 'custom', input, ...result.fault });
  });
  FULL_SCHEMAS.set(schema, full);
  return schema;
}

function isPoint(list: unknown[]): boolean {
  return (
    Number.isFinite(list[0]) &&
    Number.isFinite(list[1]) &&
    (list.length === 2 || (list.length === 3 && Number.isFinite(list[2])))
  );
}

function isCell(list: unknown[]): boolean {
  for (let k = 0; k < list.length; k++) {
    const point = list[k];
    if (typeof point !== 'number' || point !== (point & 0x1fffffff)) return false;
  }
  return list.length >= 3 && list.length <= 8;
}

const optional = z.optional;
const positive = z.number().check(z.positive());
const whole = (min: number, max: number): z.ZodMiniType => z.int().check(z.gte(min), z.lte(max));
const datum = z.union([z.number(), z.string()], 'must be a finite number or a formula');
const data = z.union(
  [z.number(), z.string(), z.array(datum)],
  'must be a finite number or a formula',
);
const id = z.pipe(
  z.union([z.string(), z.number()], 'must be a vertex id or a boundary name'),
  z.transform(String),
);
const ids = z.array(id);
const bounds = { lower: optional(data), upper: optional(data) };
const equationData = {
  diffusion: optional(datum),
  reaction: optional(datum),
  source: optional(datum),
};

const columns = optional(named(z.number()));
const tags = optional(named(z.string()));
const vertex = object({
  id,
  x: optional(z.number()),
  y: optional(z.number()),
  z: optional(z.number()),
  data: columns,
  tags,
}).check(
  z.refine(({ x, y }) => (x === undefined) === (y === undefined), 'needs both x and y, or neither'),
);

// Lengths are judged when the graph is built, where the message can name the edge's ends.
const edge = object({
  from: id,
  to: id,
  length: optional(z.number()),
  ...equationData,
  target: optional(datum),
  via: optional(z.array(list(z.number(), 2, 3))),
  data: columns,
  tags,
});

const generated = Object.entries<Generator>(GENERATORS).map(([kind, { parameters }]) => {
  const fields = Object.entries(parameters).map(([key, { min, max, fractional }]) => {
    const value = fractional ? z.number().check(z.gte(min), z.lte(max)) : whole(min, max);
    return [key, optional(value)] as const;
  });
  return object({ kind: z.literal(kind), ...Object.fromEntries(fields) });
});

function list(item: z.ZodMiniType, fewest: number, most = Infinity): z.ZodMiniType {
  const count =
    most === Infinity ? `at least ${fewest}` : fewest === most ? most : `${fewest} or ${most}`;
  const message = `must have ${count} entries`;
  const long = z.array(item).check(z.minLength(fewest, message));
  return most === Infinity ? long : long.check(z.maxLength(most, message));
}

const corner = list(z.number(), 2, 2);
const names = optional(z.array(z.string()));
const cell = z.array(whole(0, 2 ** 31 - 1));
const labels = { names, region: optional(z.string()) };
const figure = z.discriminatedUnion('kind', [
  object({ kind: z.literal('polygon'), points: list(corner, 3), ...labels }),
  object({ kind: z.literal('rectangle'), from: corner, to: corner, ...labels }),
  object({ kind: z.literal('circle'), centre: corner, radius: positive, ...labels }),
]);
const meshColumns = optional(named(z.array(z.nullable(z.number()))));
const meshData = { pointData: meshColumns, cellData: meshColumns, regions: optional(named(cell)) };

const domain = z.discriminatedUnion('kind', [
  object({
    kind: z.literal('graph'),
    vertices: z.array(vertex),
    edges: z.array(edge),
    geographic: optional(z.boolean()),
    unit: optional(z.string()),
  }),
  object({
    kind: z.literal('dataset'),
    name: z.enum(Object.keys(DATASETS)),
    lengths: optional(z.enum(['unit', 'geographic'])),
  }),
  ...generated,
  object({
    kind: z.literal('box'),
    cells: list(whole(1, 1e9), 2, 3),
    element: optional(z.enum(['Q1', 'P1'])),
    ...meshData,
  }),
  object({
    kind: z.literal('mesh'),
    points: quickLists(list(list(z.number(), 2, 3), 3), 3, isPoint),
    cells: quickLists(list(cell, 1), 1, isCell),
    boundaries: optional(named(z.array(cell))),
    ...meshData,
  }),
  object({ kind: z.literal('drawn'), figures: z.array(figure), size: positive }),
]);

const count = whole(1, 1e9);
const rule = z.discriminatedUnion('rule', [
  object({ rule: z.literal('leaves') }),
  object({ rule: z.literal('hubs'), count }),
  object({ rule: z.literal('random'), count, seed: optional(whole(0, 2 ** 32 - 1)) }),
]);

const places = z.union([ids, z.literal('all')], 'must be a list, or "all"');
const condition = object({
  on: places,
  dirichlet: optional(data),
  neumann: optional(data),
  robin: optional(datum),
  nonlinear: optional(datum),
}).check(
  z.refine(
    ({ dirichlet, neumann, robin, nonlinear }) =>
      (dirichlet === undefined) !== ((neumann ?? robin ?? nonlinear) === undefined),
    'needs either "dirichlet" or "neumann"; "robin" and "nonlinear" may stand beside "neumann", or in its place',
  ),
);

const position = z.union(
  [
    list(z.number(), 2, 3),
    id,
    object({ from: id, to: id, s: z.number().check(z.gte(0), z.lte(1)) }),
  ],
  'must be a list of coordinates; on a graph also a vertex id, or {"from", "to", "s"}',
);
const shape = z.union(
  [z.number(), z.string(), z.array(datum), object({ at: position, direction: optional(corner) })],
  'must be a number, a formula, or {"at": point}',
);
const dataOfPlaces = z.union(
  [z.number(), z.string(), z.array(data)],
  'must be a finite number, a formula or a list of them',
);
const observation = object({
  region: optional(datum),
  on: optional(places),
  at: optional(z.array(position)),
  target: optional(dataOfPlaces),
  weight: optional(data),
  price: optional(dataOfPlaces),
  flux: optional(z.boolean()),
  when: optional(z.enum(['all', 'final'])),
});

const slider = object({
  value: z.number(),
  min: optional(z.number()),
  max: optional(z.number()),
  log: optional(z.boolean()),
}).check(
  z.refine(({ min = -Infinity, max = Infinity }) => min < max, '"min" must be below "max"'),
  z.refine(
    ({ value, min = value, max = value, log }) => !log || Math.min(min, max) > 0,
    'a logarithmic slider needs a positive range',
  ),
);
const parameter = z.union(
  [z.number(), slider],
  'must be a finite number, or an object with a "value"',
);
const series = object({ t: list(z.number(), 1), values: z.array(z.number()) }).check(
  z.refine(
    ({ t, values }) => (t as number[]).length === values.length,
    'needs as many "values" as times "t"',
  ),
  z.refine(
    ({ t }) => (t as number[]).every((time, k, times) => k === 0 || time > times[k - 1]),
    'its times "t" must rise',
  ),
);

const mesh = object({
  intervals: optional(whole(1, 1e15)),
  h: optional(positive),
  refine: optional(whole(0, 30)),
  degree: optional(z.literal([1, 2])),
  accuracy: optional(z.number().check(z.positive(), z.lt(1))),
  stabilise: optional(z.enum(['supg', 'none'])),
}).check(z.refine(({ intervals, h }) => !intervals || !h, 'takes "intervals" or "h", not both'));

export const problemSchema = object({
  $schema: optional(z.string()),
  version: z.literal(1),
  title: optional(z.string()),
  parameters: optional(named(parameter)),
  series: optional(named(series)),
  domain,
  mesh: optional(mesh),
  equation: optional(
    object({
      kind: optional(z.enum(['scalar', 'elasticity', 'stokes'])),
      viscosity: optional(datum),
      ...equationData,
      source: optional(data),
      capacity: optional(datum),
      nonlinear: optional(datum),
      young: optional(datum),
      poisson: optional(datum),
      diffusion: optional(
        z.union([datum, list(list(datum, 2, 3), 2, 3)], 'must be a number, a formula or a matrix'),
      ),
      advection: optional(
        z.union(
          [datum, list(datum, 2, 3)],
          'must be a list with an entry for each axis, or on a graph a number or a formula',
        ),
      ),
    }),
  ),
  boundary: optional(z.array(condition)),
  control: object({
    kind: z.enum(['dirichlet', 'neumann', 'distributed', 'actuators', 'none']),
    on: optional(z.union([ids, rule, z.literal('all')], 'must be a list, a rule or "all"')),
    space: optional(z.enum(['nodal', 'cellwise'])),
    region: optional(datum),
    ...bounds,
    bounds: optional(z.array(object({ on: ids, ...bounds }))),
    shapes: optional(z.array(shape)),
    reference: optional(data),
    price: optional(data),
    sparsity: optional(data),
    smoothness: optional(object({ space: optional(datum), time: optional(datum) })),
  }),
  target: optional(data),
  observation: optional(datum),
  observations: optional(z.array(observation)),
  beta: positive,
  mass: optional(z.enum(['consistent', 'lumped'])),
  time: optional(
    object({
      end: positive,
      steps: whole(1, 1e5),
      initial: optional(data),
      scheme: optional(z.enum(['euler', 'crank-nicolson'])),
      rule: optional(z.enum(['rectangle', 'trapezoid', 'optimize-first'])),
      observe: optional(z.enum(['all', 'final'])),
    }),
  ),
  stateBounds: optional(object({ ...bounds, epsilon: positive })),
  solver: optional(
    object({
      method: optional(z.string()),
      preconditioner: optional(z.string()),
      preconditioners: optional(named(z.string())),
      tolerance: optional(z.number().check(z.positive(), z.lt(1))),
      maxIterations: optional(count),
      restart: optional(whole(1, 10000)),
      mass: optional(z.string()),
      inner: optional(z.string()),
      gamma: optional(positive),
      nested: optional(
        z.union([z.boolean(), whole(0, 30)], 'must be true, false or a number of meshes'),
      ),
      continuation: optional(z.boolean()),
      subdomains: optional(
        z.union([count, list(count, 2, 3)], 'must be a count, or a count for each axis'),
      ),
      krylov: optional(z.enum(['gmres', 'qmr'])),
      workers: optional(whole(1, 64)),
    }),
  ),
});
