// The plots of an answer's single values: its controls, and its sensors.
import { Table2 } from 'lucide-react';
import { useMemo, useState, type JSX } from 'react';
import type { Table } from '../../../formats/table.ts';
import type { Frame } from '../../../results/frames.ts';
import { Plot } from '../../views/Plot.tsx';
import type { PlotSpec } from '../../views/plotSpec.ts';
import { DataTable } from '../../widgets/DataTable.tsx';
import { Dialog } from '../../widgets/Dialog.tsx';
import { IconButton } from '../../widgets/IconButton.tsx';
import { controlsPlot, controlsTable, historyPlot, historyTable } from './resultPlots.ts';
import { sensorPlot, sensorTable } from './sensorPlots.ts';

function TabledPlot({
  name,
  spec,
  table,
}: {
  name: string;
  spec: PlotSpec;
  table(): Table;
}): JSX.Element {
  const [tabled, setTabled] = useState(false);
  return (
    <div>
      <Plot spec={spec} />
      <IconButton
        className="table-button"
        icon={Table2}
        label={`${name} as a table`}
        onClick={() => setTabled(true)}
      />
      {tabled && (
        <Dialog title={name} onClose={() => setTabled(false)}>
          <DataTable name={name} table={table()} />
        </Dialog>
      )}
    </div>
  );
}

export default function FramePlots({ frame }: { frame: Frame }): JSX.Element {
  const { film, time, atVertices } = frame;
  const controls = useMemo(
    () =>
      film?.history.controls.length
        ? { ...historyPlot(film.history), cursor: time }
        : atVertices && controlsPlot(atVertices),
    [film, time, atVertices],
  );
  const sensors = useMemo(() => frame.sensors && sensorPlot(frame), [frame]);
  return (
    <>
      {controls && (
        <TabledPlot
          name="Controls"
          spec={controls}
          table={() => (film ? historyTable(film.history) : controlsTable(atVertices!))}
        />
      )}
      {sensors && <TabledPlot name="Sensors" spec={sensors} table={() => sensorTable(frame)} />}
    </>
  );
}
