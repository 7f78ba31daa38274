// What the sensors measured, beside what the state reached.
import type { Table } from '../../../formats/table.ts';
import { describePosition, termName } from '../../../optimise/wording.ts';
import type { Frame } from '../../../results/frames.ts';
import type { PlotSpec, Series } from '../../views/plotSpec.ts';

/** In time, up to so many sensors each have their curves. More are shown at one time. */
const MOST_CURVES = 8;

interface Reading {
  name: string;
  place: string;
  measured: number | null;
  reached: number;
}

/** With elasticity each component is a reading of its own. */
function readingsOf({ sensors = [] }: Frame): Reading[] {
  const isOneObservation = sensors.every(
    ({ observation }) => observation === sensors[0].observation,
  );
  let number = 0;
  return sensors.flatMap(({ observation, at, measured, reached }, k) => {
    number = observation === sensors[k - 1]?.observation ? number + 1 : 1;
    const name = isOneObservation
      ? String(number)
      : `${termName(observation).replace(/\D+/, '')}.${number}`;
    return [reached].flat().map((value, c) => ({
      name: Array.isArray(reached) ? `${name} ${'xy'[c]}` : name,
      place: describePosition(at),
      measured: [measured].flat()[c] ?? null,
      reached: value,
    }));
  });
}

export function sensorPlot(frame: Frame): PlotSpec {
  const readings = readingsOf(frame);
  const frames = frame.film?.frames ?? [];
  if (frames.length > 1 && readings.length <= MOST_CURVES) {
    const histories = frames.map(readingsOf);
    const curve = (key: 'measured' | 'reached', k: number): Series => ({
      name: readings[k].name,
      x: frames.map(({ time }) => time),
      y: histories.map((each) => each[k][key]),
      style: key === 'reached' ? 'line' : 'dashed',
      colour: k,
      unlisted: key === 'measured' || readings.length > 2,
    });
    return {
      name: 'Sensors',
      x: { title: 'Time t (dotted: measured)' },
      y: { title: 'Reached' },
      cursor: frame.time,
      series: readings.flatMap((_, k) => [curve('reached', k), curve('measured', k)]),
    };
  }
  const common = {
    x: [...readings.keys()],
    notes: readings.map(({ place }) => place),
    unlisted: true,
  };
  return {
    name: 'Sensors',
    x: { title: 'Sensor (dash: measured)', labels: readings.map(({ name }) => name) },
    y: { title: 'Reached' },
    series: [
      { ...common, name: 'Reached', y: readings.map(({ reached }) => reached), style: 'points' },
      { ...common, name: 'Measured', y: readings.map(({ measured }) => measured), style: 'dashes' },
    ],
  };
}

export function sensorTable(frame: Frame): Table {
  const { film } = frame;
  return {
    caption: 'The sensors: measured beside reached.',
    columns: [...(film ? ['t'] : []), 'Sensor', 'At', 'Measured', 'Reached', 'Difference'].map(
      (title) => ({ title }),
    ),
    rows: (film?.frames ?? [frame]).flatMap((each) =>
      readingsOf(each).map(({ name, place, measured, reached }) => [
        ...(film ? [each.time] : []),
        ...[name, place, measured, reached, measured === null ? null : reached - measured],
      ]),
    ),
  };
}
