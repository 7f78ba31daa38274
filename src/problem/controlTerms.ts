import type { Control, Data } from './problem.ts';

const DATA_KEYS = ['lower', 'upper', 'reference', 'price', 'sparsity'] as const;

/** What a control of any kind may have, with each datum changed. */
export function mapControlData(
  control: Control,
  change: (data: Data) => Data | undefined,
): Omit<Control, 'kind'> {
  const entries = DATA_KEYS.map((key) => [
    key,
    control[key] === undefined ? undefined : change(control[key]),
  ]);
  const time = control.smoothness?.time;
  return { ...Object.fromEntries(entries), smoothness: time === undefined ? undefined : { time } };
}

/** What of a control goes over to another kind. A list with an entry for each actuator does not, nor one for each component to actuators. */
export function carriedOver(control: Control, toActuators = false): Omit<Control, 'kind'> {
  const keepsLists = Boolean(control.shapes) === toActuators;
  return mapControlData(control, (data) => (Array.isArray(data) && !keepsLists ? undefined : data));
}
