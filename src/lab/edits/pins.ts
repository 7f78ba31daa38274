// Pure changes to actuators and sensors. Those that stand at a point are the pins of the picture.
import type { Sensors } from '../../formats/sensorTable.ts';
import { mapControlData } from '../../problem/controlTerms.ts';
import {
  isMeshDomain,
  isPointSource,
  isVectorial,
  type ActuatorShape,
  type Data,
  type Datum,
  type Observation,
  type PointSource,
  type Position,
  type Problem,
  type Series,
} from '../../problem/problem.ts';
import { withNamed } from './named.ts';
import { freeName } from './names.ts';

/** The control's actuators, or an observation by its place in the list. */
export type Owner = 'control' | number;

export interface Pin {
  owner: Owner;
  /** Its place among its owner's shapes, points or vertices. */
  index: number;
  at: Position;
}

const LISTS = ['target', 'weight', 'price'] as const;

/** The points, or the vertices of a graph. */
export function sensorPlaces({ domain }: Problem, { at, on }: Observation): Position[] | undefined {
  return at ?? (Array.isArray(on) && !isMeshDomain(domain) ? on : undefined);
}

export function pinsOf(problem: Problem): Pin[] {
  const { control, observations = [] } = problem;
  const shapes = (control.kind === 'actuators' && control.shapes) || [];
  return [
    ...shapes.flatMap((shape, index): Pin[] =>
      isPointSource(shape) ? [{ owner: 'control', index, at: shape.at }] : [],
    ),
    ...observations.flatMap((entry, owner) =>
      (sensorPlaces(problem, entry) ?? []).map((at, index) => ({ owner, index, at })),
    ),
  ];
}

export function changeObservation(
  problem: Problem,
  k: number,
  values: Partial<Observation>,
): Problem {
  return {
    ...problem,
    observations: problem.observations!.with(k, { ...problem.observations![k], ...values }),
  };
}

export function addObservation(problem: Problem, entry: Observation): Problem {
  return { ...problem, observations: [...(problem.observations ?? []), entry] };
}

/** A problem needs a target, if it has nothing else to observe. */
export function removeObservation(problem: Problem, k: number): Problem {
  const observations = problem.observations!.toSpliced(k, 1);
  return observations.length > 0
    ? { ...problem, observations }
    : { ...problem, observations: undefined, target: problem.target ?? 0 };
}

/** Whether an observation's datum has an entry for each place, rather than for each component. */
export function isListOfPlaces(
  { equation }: Problem,
  key: (typeof LISTS)[number],
  data: Observation['target'],
): data is Data[] {
  if (!Array.isArray(data)) return false;
  return !isVectorial(equation) || key === 'weight' || data.some((entry) => Array.isArray(entry));
}

/** Each new sensor has a place, and takes its data from the old one with that index. */
function withSensors(
  problem: Problem,
  k: number,
  sensors: { at: Position; from: number }[],
): Problem {
  const entry = problem.observations![k];
  const lists = LISTS.flatMap((key) => {
    const data = entry[key];
    if (!isListOfPlaces(problem, key, data)) return [];
    return [[key, sensors.length > 0 ? sensors.map(({ from }) => data[from]) : data[0]]];
  });
  return changeObservation(problem, k, {
    [entry.at ? 'at' : 'on']: sensors.map(({ at }) => at),
    ...Object.fromEntries(lists),
  });
}

function withShapes(problem: Problem, shapes: { shape: ActuatorShape; from: number }[]): Problem {
  const { control } = problem;
  const data = mapControlData(control, (given) =>
    !Array.isArray(given)
      ? given
      : shapes.length > 0
        ? shapes.map(({ from }) => given[from])
        : given[0],
  );
  return { ...problem, control: { ...control, ...data, shapes: shapes.map(({ shape }) => shape) } };
}

/** Each sensor or actuator of an owner gives way to those that `change` lists, which inherit its data. */
function mapPlaces(
  problem: Problem,
  owner: Owner,
  change: (at: Position | undefined, index: number) => (Position | undefined)[],
): Problem {
  if (owner !== 'control') {
    const { at, on } = problem.observations![owner];
    const places = at ?? (on as string[]);
    return withSensors(
      problem,
      owner,
      places.flatMap((place, from) => change(place, from).map((next) => ({ at: next!, from }))),
    );
  }
  const shapes = problem.control.shapes!.flatMap((shape, from) =>
    change(isPointSource(shape) ? shape.at : undefined, from).map((at) => ({
      shape: at === undefined ? shape : { ...(shape as PointSource), at },
      from,
    })),
  );
  return withShapes(problem, shapes);
}

export function movePin(
  problem: Problem,
  { owner, index }: Omit<Pin, 'at'>,
  to: Position,
): Problem {
  return mapPlaces(problem, owner, (at, k) => [k === index ? to : at]);
}

/** Any actuator can be removed so, also one that has a shape. */
export function removePin(problem: Problem, { owner, index }: Omit<Pin, 'at'>): Problem {
  return mapPlaces(problem, owner, (at, k) => (k === index ? [] : [at]));
}

/** It gets the last one's entry in each list. */
export function addActuator(problem: Problem, shape: ActuatorShape): Problem {
  const old = problem.control.shapes ?? [];
  return withShapes(
    problem,
    [...old, shape].map((each, k) => ({ shape: each, from: Math.min(k, old.length - 1) })),
  );
}

export function addPin(problem: Problem, owner: Owner, at: Position): Problem {
  if (owner === 'control')
    return addActuator(problem, isVectorial(problem.equation) ? { at, direction: [0, 1] } : { at });
  const old = sensorPlaces(problem, problem.observations![owner])!;
  return withSensors(
    problem,
    owner,
    [...old, at].map((place, k) => ({ at: place, from: Math.min(k, old.length - 1) })),
  );
}

export function setSensorValue(problem: Problem, k: number, index: number, value: Data): Problem {
  const entry = problem.observations![k];
  const { target = 0 } = entry;
  const values = sensorPlaces(problem, entry)!.map((_, i) =>
    i === index ? value : isListOfPlaces(problem, 'target', target) ? target[i] : (target as Data),
  );
  return changeObservation(problem, k, { target: values });
}

/** Replaces each vertex id or boundary name in the actuators and the observations by none, or by others. */
export function mapPinIds(problem: Problem, change: (id: string) => string[]): Problem {
  const renamed = (at?: Position): (Position | undefined)[] => {
    if (typeof at === 'string') return change(at);
    if (!at || Array.isArray(at)) return [at];
    return change(at.from).flatMap((from) => change(at.to).map((to) => ({ ...at, from, to })));
  };
  const owners: Owner[] = [
    ...(problem.control.shapes ? (['control'] as const) : []),
    ...(problem.observations ?? []).flatMap(({ at, on }, k) =>
      at || Array.isArray(on) ? [k] : [],
    ),
  ];
  return owners.reduce((changed: Problem, owner) => mapPlaces(changed, owner, renamed), problem);
}

/** Sensors from a table: in place of an observation's own, or as a new one. Readings in time become tables in time. */
export function withMeasurements(
  problem: Problem,
  { at, values, weights }: Sensors,
  k?: number,
): Problem {
  let named = problem;
  const target = values.map((value: number | Series, i): Datum => {
    if (typeof value === 'number') return value;
    const name = freeName(named, `sensor_${i + 1}`);
    named = { ...named, series: withNamed(named.series, name, value) };
    return name;
  });
  const old = k === undefined ? undefined : problem.observations![k];
  const kept = (key: 'weight' | 'price'): Data | undefined =>
    Array.isArray(old?.[key]) ? undefined : (old?.[key] as Data);
  const places = old?.flux ? { on: at as string[] } : { at, on: undefined };
  const entry = { ...places, target, weight: weights ?? kept('weight'), price: kept('price') };
  return k === undefined ? addObservation(named, entry) : changeObservation(named, k, entry);
}
