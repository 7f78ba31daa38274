import { ArrowLeft } from 'lucide-react';
import { useMemo, type JSX, type ReactNode } from 'react';
import type { Problem } from '../../problem/problem.ts';
import type { Experiment } from '../../study/experiments/experiment.ts';
import { differencesOf, experimentTable, layoutOf } from '../../study/experiments/results.ts';
import { sentence } from '../state/failure.ts';
import { Plot } from '../views/Plot.tsx';
import { DataTable } from '../widgets/DataTable.tsx';
import { IconButton } from '../widgets/IconButton.tsx';
import { experimentPlot } from './experimentPlot.ts';
import { runExperiment, stopExperiment, useGallery, type PageResults } from './running.ts';
import { SketchCanvas } from './SketchCanvas.tsx';

const NO_RESULTS: PageResults = [];

function RunBar({
  experiment,
  results,
}: {
  experiment: Experiment;
  results: PageResults;
}): JSX.Element {
  const { id, runs } = experiment;
  const running = useGallery((gallery) =>
    gallery.running?.id === id ? gallery.running : undefined,
  );
  const left = runs.filter((_, k) => typeof results[k] !== 'object');
  const large = left.filter((run) => run.large).length;
  const idle = left.length > large ? 'Not finished' : 'Done';
  return (
    <div className="gallery-run">
      <output aria-label="Experiment status">
        {running ? `Running ${runs[running.run].name}…` : idle}
      </output>
      {running && <button onClick={stopExperiment}>Stop</button>}
      {!running && left.length > large && (
        <button className="primary" onClick={() => runExperiment(experiment)}>
          Run the rest
        </button>
      )}
      {!running && large > 0 && (
        <button onClick={() => runExperiment(experiment, true)}>
          Run the large sizes (minutes)
        </button>
      )}
    </div>
  );
}

function Pictures({
  experiment: { runs },
  results,
}: {
  experiment: Experiment;
  results: PageResults;
}): JSX.Element {
  return (
    <div className="gallery-pictures">
      {runs.flatMap(({ name, measure }, k) => {
        const result = results[k];
        const sketches = typeof result === 'object' ? result.sketches : undefined;
        const views = (measure?.kind === 'solve' && measure.views) || [];
        return views.map(({ label }, j) => (
          <figure key={`${name} ${label}`} aria-label={`${name}: ${label}`}>
            {sketches && <SketchCanvas sketch={sketches[j]} among={sketches} />}
          </figure>
        ));
      })}
    </div>
  );
}

interface Props {
  experiment: Experiment;
  onOpen(problem: Problem): void;
}

export function ExperimentPage({ experiment, onOpen }: Props): JSX.Element {
  const { id, label, title, setUp, runs } = experiment;
  const results = useGallery((gallery) => gallery.results[id] ?? NO_RESULTS);
  const { cells, compared } = useMemo(() => layoutOf(experiment), [experiment]);
  const plot = useMemo(() => experimentPlot(experiment, results), [experiment, results]);
  const failure = results.find((result) => typeof result === 'string');

  const dress = (text: string, row: number, column: number): ReactNode => {
    if (column === 0 || (compared && column % 2 === 0)) return text;
    const { name, problem, large } = runs[cells[row][(column - 1) / (compared ? 2 : 1)].run];
    return (
      <button
        className="link"
        title={`Open in the lab: ${name}`}
        onClick={() => onOpen({ ...problem, title: `${title}: ${name}` })}
      >
        {text || <small>{large ? 'large' : '…'}</small>}
      </button>
    );
  };
  return (
    <section className="gallery-experiment" data-compared={compared} aria-label={label}>
      <div className="gallery-heading">
        <IconButton
          icon={ArrowLeft}
          label="Back to the list"
          onClick={() => useGallery.setState({ experiment: undefined })}
        />
        <h3>
          {label}: {title}
        </h3>
        <RunBar experiment={experiment} results={results} />
      </div>
      <p>
        {setUp}{' '}
        <span className="aside">Click one of our numbers to open its problem in the lab.</span>
      </p>
      {failure && (
        <p className="warning" role="alert">
          {sentence(failure)}
        </p>
      )}
      <Pictures experiment={experiment} results={results} />
      {plot && !compared && <Plot spec={plot} standsAlone />}
      <DataTable name={id} table={experimentTable(experiment, results)} dress={dress} />
      <div className="gallery-after">
        {plot && compared && <Plot spec={plot} standsAlone />}
        <div>
          <h4>Our set-up and the paper’s</h4>
          <ul>
            {differencesOf(experiment).map((difference) => (
              <li key={difference}>{difference}</li>
            ))}
          </ul>
        </div>
      </div>
    </section>
  );
}
