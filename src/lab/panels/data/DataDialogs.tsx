import type { JSX } from 'react';
import type { DataDialog } from '../../state/data.ts';
import { ColumnDialog } from './ColumnDialog.tsx';
import { JoinDialog } from './JoinDialog.tsx';
import { SensorDialog } from './SensorDialog.tsx';
import { SeriesDialog } from './SeriesDialog.tsx';

/** They are loaded when one is first opened, since they bring the readers of tables along. */
export default function DataDialogs({ dialog }: { dialog: DataDialog }): JSX.Element {
  if (dialog.kind === 'column') return <ColumnDialog />;
  if (dialog.kind === 'sensors')
    return <SensorDialog observation={dialog.observation} file={dialog.file} />;
  return dialog.kind === 'join' ? (
    <JoinDialog file={dialog.file} />
  ) : (
    <SeriesDialog name={dialog.name} file={dialog.file} />
  );
}
