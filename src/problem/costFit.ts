// Which keys of an observation go together.
import type { Fault } from './faults.ts';
import { isMeshDomain, isVectorial, type Data, type Observation, type Problem } from './problem.ts';

export function costFaults(problem: Problem): Fault[] {
  const { target, observation, observations, control } = problem;
  return [
    [
      target === undefined && !observations && control.kind !== 'none',
      'target',
      'is missing; give it, or "observations"',
    ],
    [
      target === undefined && observation !== undefined,
      'observation',
      'is the region of "target", which is missing',
    ],
    ...(observations ?? []).flatMap((entry, k) =>
      observationFaults(problem, entry, `observations[${k}]`),
    ),
  ];
}

function observationFaults(
  { domain, time, equation }: Problem,
  entry: Observation,
  field: string,
): Fault[] {
  const { region, on, at, flux } = entry;
  const onMesh = isMeshDomain(domain);
  const vectorial = isVectorial(equation);
  const places = at ?? (Array.isArray(on) && !onMesh ? on : undefined);
  const listFaults = (key: 'target' | 'price' | 'weight'): Fault[] => {
    const data = entry[key];
    if (!Array.isArray(data)) return [];
    const hasComponents = vectorial && key !== 'weight';
    const lists = (data as Data[]).filter((each) => Array.isArray(each));
    if (hasComponents && lists.length === 0)
      return [
        [
          data.length !== 2,
          `${field}.${key}`,
          'must have 2 entries, one for each component; or be a list of such pairs',
        ],
      ];
    return [
      [!places, `${field}.${key}`, 'can be a list only at vertices and at points'],
      [
        data.length !== places?.length,
        `${field}.${key}`,
        `has ${data.length} entries for ${places?.length} ${at ? 'points' : 'vertices'}`,
      ],
      [
        lists.some(({ length }) => !hasComponents || length !== 2),
        `${field}.${key}`,
        `each entry must be ${hasComponents ? 'a pair' : 'a finite number or a formula'}`,
      ],
    ];
  };
  return [
    [
      [region, on, at].filter((place) => place !== undefined).length > 1,
      field,
      'takes only one of "region", "on" and "at"',
    ],
    [(entry.target ?? entry.price) === undefined, field, 'needs a "target" or a "price"'],
    [!onMesh && on === 'all', `${field}.on`, 'a graph has no boundary "all"; list vertex ids'],
    [
      flux && (onMesh || !on),
      `${field}.flux`,
      'is observed at Dirichlet vertices of a graph, which "on" lists',
    ],
    [entry.when === 'final' && !time, `${field}.when`, '"final" needs a problem in time'],
    ...(['target', 'price', 'weight'] as const).flatMap(listFaults),
  ];
}
