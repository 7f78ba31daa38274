// Which keys of `control` go with which kind of control.
import { sidesOf, type Fault, type Given } from './faults.ts';
import {
  actsOnBoundary,
  isMeshDomain,
  isPointSource,
  isVectorial,
  type Control,
  type Problem,
} from './problem.ts';

/** The data that have a value for each control. */
function controlData(control: Control): Given[] {
  return [
    ...sidesOf(control, 'control'),
    ...(control.bounds ?? []).flatMap((entry, k) => sidesOf(entry, `control.bounds[${k}]`)),
    ...(['reference', 'price', 'sparsity'] as const).map((key): Given => [
      control[key],
      `control.${key}`,
    ]),
  ];
}

/** The control's data that have a value for each component of the state. */
export function controlComponentData({ control }: Problem): Given[] {
  if (control.kind === 'none') return [];
  if (control.kind !== 'actuators') return controlData(control);
  return (control.shapes ?? []).map((shape, k) => [
    isPointSource(shape) ? undefined : shape,
    `control.shapes[${k}]`,
  ]);
}

/** Without a control its other keys are kept, so that it can be switched on again, but they are not read. */
export function controlFaults(problem: Problem): Fault[] {
  const { control, time } = problem;
  const { on, kind, smoothness } = control;
  if (kind === 'none') return [];
  const onMesh = isMeshDomain(problem.domain);
  const distributed = kind === 'distributed';
  const onBoundary = actsOnBoundary(control);
  return [
    [
      onMesh && typeof on === 'object' && 'rule' in on,
      'control.on',
      'rules pick the vertices of a graph; on a mesh, list boundary names',
    ],
    [
      !onMesh && onBoundary && on === 'all',
      'control.on',
      'a graph has no boundary "all"; list vertex ids, or use {"rule": "leaves"}',
    ],
    [onBoundary && on === undefined, 'control.on', 'is missing: there are no controls'],
    [
      distributed && on !== undefined && on !== 'all',
      'control.on',
      'distributed control acts on the domain; limit it with "region"',
    ],
    [
      !distributed && control.space === 'cellwise',
      'control.space',
      'only distributed control can be cellwise',
    ],
    [
      !distributed && control.region !== undefined,
      'control.region',
      `only distributed control has a region; use "${onBoundary ? 'on' : 'shapes'}"`,
    ],
    [
      distributed && control.bounds,
      'control.bounds',
      'distributed control takes formulas in "lower" and "upper" instead',
    ],
    [kind !== 'actuators' && control.shapes, 'control.shapes', 'is for the kind "actuators"'],
    ...(kind === 'actuators' ? actuatorFaults(problem) : []),
    [
      smoothness?.space && (!distributed || control.space === 'cellwise'),
      'control.smoothness.space',
      'needs a nodal distributed control, which has a gradient',
    ],
    [smoothness?.time && !time, 'control.smoothness.time', 'needs a problem in time'],
  ];
}

function actuatorFaults({ control, equation }: Problem): Fault[] {
  const { shapes } = control;
  if (!shapes) return [[true, 'control.shapes', 'is missing: there are no actuators']];
  const vectorial = isVectorial(equation);
  return [
    [control.on !== undefined, 'control.on', 'actuators act where their "shapes" say'],
    [control.bounds, 'control.bounds', 'actuators take lists in "lower" and "upper" instead'],
    ...shapes.map((shape, k): Fault => [
      isPointSource(shape) && vectorial === !shape.direction,
      `control.shapes[${k}].direction`,
      vectorial ? 'is missing: a point force needs one' : 'is for elasticity',
    ]),
    ...controlData(control).map(([data, field]): Fault => [
      Array.isArray(data) && data.length !== shapes.length,
      field,
      `must have an entry for each of the ${shapes.length} actuators`,
    ]),
  ];
}
