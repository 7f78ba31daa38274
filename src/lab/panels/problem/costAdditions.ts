// What the cost's Add menu offers.
import { dimensionOf, extentOf } from '../../../domain/mesh/mesh.ts';
import { isMesh } from '../../../problem/geometry.ts';
import {
  isMeshDomain,
  isVectorial,
  type Control,
  type Observation,
  type Problem,
} from '../../../problem/problem.ts';
import { addObservation } from '../../edits/pins.ts';
import { openDataDialog } from '../../state/data.ts';
import { useDocument } from '../../state/document.ts';
import { startPlacing } from '../../state/placing.ts';
import { currentGeometry } from '../../state/scene.ts';
import { useSolver } from '../../state/solver.ts';
import type { MenuItem } from '../../widgets/AddMenu.tsx';
import { focusField } from '../../widgets/fields.tsx';
import { changeKind, changePart } from './change.ts';

/** As much as the largest control now costs by beta, so that its effect shows at once. */
function usualSparsity({ beta }: Problem): number {
  const { controlMin = 0, controlMax = 1 } = useSolver.getState().shown?.report ?? {};
  return Number((beta * (Math.max(-controlMin, controlMax) || 1)).toPrecision(1));
}

/** A sensor counts as much as a tenth of the domain does in the target's misfit. */
function usualWeight(): number | undefined {
  const geometry = currentGeometry();
  if (!geometry) return undefined;
  const measure = isMesh(geometry)
    ? extentOf(geometry) ** dimensionOf(geometry)
    : geometry.length.reduce((a, b) => a + b, 0);
  return Number((measure / 10).toPrecision(1)) || undefined;
}

function addToControl(values: Partial<Control>, path = Object.keys(values)[0]): void {
  changePart('control', values);
  focusField(`control.${path}`);
}

function observe(entry: Observation): void {
  changeKind((problem) => addObservation(problem, entry));
  const k = useDocument.getState().problem.observations!.length - 1;
  if (entry.at) startPlacing(k);
  else focusField(`observations[${k}]`);
}

function observationItems(problem: Problem, boundaries: string[]): MenuItem[] {
  const { domain, boundary = [], target, equation } = problem;
  const { stateMin = 0, stateMax = 0 } = useSolver.getState().shown?.report ?? {};
  const usual = target ?? Number(((stateMin + stateMax) / 2).toPrecision(2));
  const fixed = boundary.flatMap(({ on, dirichlet }) => (dirichlet === undefined ? [] : on));
  return [
    ...(target === undefined
      ? [
          {
            label: 'Target',
            note: 'for the whole state',
            run: () => changeKind((current) => ({ ...current, target: usual })),
          },
        ]
      : []),
    {
      label: 'Sensors',
      note: 'placed in the picture',
      run: () =>
        observe({
          at: [],
          target: usual,
          weight: target === undefined ? undefined : usualWeight(),
        }),
    },
    {
      label: 'Sensors from CSV…',
      note: 'from a table',
      refusal: isVectorial(equation) ? 'for scalar equations' : undefined,
      run: () => openDataDialog({ kind: 'sensors' }),
    },
    {
      label: 'Observed region',
      note: 'with its own weight',
      run: () => observe({ target: usual }),
    },
    isMeshDomain(domain)
      ? {
          label: 'Observed boundary',
          note: 'a target on it',
          run: () =>
            observe({ on: boundaries.length > 0 ? boundaries.slice(-1) : 'all', target: usual }),
        }
      : {
          label: 'Outflow',
          note: 'at the fixed vertices',
          refusal: fixed.length > 0 ? undefined : 'fix a vertex first',
          run: () => observe({ on: [...new Set(fixed)], flux: true, target: 0 }),
        },
  ];
}

function controlItems(problem: Problem): MenuItem[] {
  const { control, beta, time } = problem;
  const { smoothness = {} } = control;
  const smooth = (key: 'space' | 'time', value: number): void =>
    addToControl(
      { smoothness: { ...smoothness, [key]: Number(value.toPrecision(1)) } },
      `smoothness.${key}`,
    );
  const geometry = currentGeometry();
  const length = geometry && isMesh(geometry) ? extentOf(geometry) : (geometry?.length[0] ?? 1);
  const items: [given: unknown, item: MenuItem][] = [
    [
      control.sparsity,
      {
        label: 'Sparsity',
        note: 'switches controls off',
        run: () => addToControl({ sparsity: usualSparsity(problem) }),
      },
    ],
    [
      control.reference,
      {
        label: 'Reference control',
        note: 'β pulls towards it',
        run: () => addToControl({ reference: 0 }),
      },
    ],
    [
      control.price,
      {
        label: 'Price of the control',
        note: 'for each unit',
        run: () => addToControl({ price: 0 }),
      },
    ],
    [
      smoothness.space,
      {
        label: 'Smoothness in space',
        note: 'a cost on ∇u',
        refusal:
          control.kind === 'distributed' && control.space !== 'cellwise'
            ? undefined
            : 'needs a nodal field',
        run: () => smooth('space', beta * (length / 10) ** 2),
      },
    ],
    [
      smoothness.time,
      {
        label: 'Smoothness in time',
        note: 'a cost on changes of u',
        refusal: time ? undefined : 'tick Time first',
        run: () => smooth('time', beta * (time!.end / 10) ** 2),
      },
    ],
  ];
  return control.kind === 'none'
    ? []
    : items.flatMap(([given, item]) => (given === undefined ? [item] : []));
}

export function costAdditions(problem: Problem, boundaries: string[]): MenuItem[] {
  return [...observationItems(problem, boundaries), ...controlItems(problem)];
}
