import type { JSX } from 'react';
import type { Dataset } from '../../domain/datasets.ts';
import { sentence, useFailure } from '../state/failure.ts';
import { FilePicker } from './FilePicker.tsx';

export function DatasetRequest({
  dataset: { label, credit, archiveUrl },
}: {
  dataset: Dataset;
}): JSX.Element {
  const failure = useFailure();
  return (
    <div className="dataset-request" role="alert">
      <h2>{label} is not on this site</h2>
      <p>
        It belongs to {credit}. Download{' '}
        <a href={archiveUrl} rel="noreferrer">
          {archiveUrl.replace(/.*\//, '')}
        </a>{' '}
        from the publisher and drop it on this page. The browser will remember it.
      </p>
      <FilePicker label="Choose the downloaded file…" />
      {failure && <p className="note">{sentence(failure.reason)}</p>}
    </div>
  );
}
