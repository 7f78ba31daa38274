import type { JSX } from 'react';
import { EXAMPLE_GUIDES } from '../../problem/examples.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Paper } from '../../study/experiments/experiment.ts';
import { PAPERS } from '../../study/experiments/index.ts';
import { openDocument } from '../state/document.ts';
import { useView } from '../state/view.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { Card } from './Card.tsx';
import { ExperimentPage } from './ExperimentPage.tsx';
import './gallery.css';
import { showExperiment, useGallery } from './running.ts';
import { Tutorials } from './Tutorials.tsx';

function Examples({ onOpen }: { onOpen(problem: Problem): void }): JSX.Element {
  return (
    <ul className="gallery-cards" aria-label="Examples">
      {EXAMPLE_GUIDES.map(({ problem, notice, attempt }) => (
        <Card
          key={problem.title}
          title={problem.title!}
          problem={problem}
          onClick={() => onOpen(problem)}
        >
          {notice} {attempt}
        </Card>
      ))}
    </ul>
  );
}

function Experiments({ paper: { name, citation, experiments } }: { paper: Paper }): JSX.Element {
  return (
    <>
      <p>
        {citation} <span className="aside">Each table and figure runs here, in your browser.</span>
      </p>
      <ul className="gallery-cards" aria-label={name}>
        {experiments.map((experiment) => (
          <Card
            key={experiment.id}
            title={experiment.label}
            problem={experiment.runs[0].problem}
            field={experiment.thumbnail}
            onClick={() => showExperiment(experiment)}
          >
            {experiment.title}
          </Card>
        ))}
      </ul>
    </>
  );
}

export default function GalleryDialog({ onClose }: { onClose(): void }): JSX.Element {
  const paperId = useGallery((gallery) => gallery.paper);
  const experiment = useGallery((gallery) => gallery.experiment);
  const paper = PAPERS.find(({ id }) => id === paperId);
  const leave = (): void => {
    useView.setState({ tab: 'result', field: 'state' });
    onClose();
  };
  const open = (problem: Problem): void => {
    openDocument(problem);
    leave();
  };
  const link = (name: string, id?: string): JSX.Element => (
    <button
      key={name}
      className="quiet"
      aria-pressed={id === paperId}
      onClick={() => useGallery.setState({ paper: id, experiment: undefined })}
    >
      {name}
    </button>
  );
  const list = paper ? (
    <Experiments paper={paper} />
  ) : paperId === 'tutorials' ? (
    <Tutorials onOpened={leave} />
  ) : (
    <Examples onOpen={open} />
  );
  return (
    <Dialog title="Gallery" onClose={onClose}>
      <nav className="gallery-parts" aria-label="Parts of the gallery">
        {link('Examples')}
        {link('Tutorials', 'tutorials')}
        <small>From the papers</small>
        {PAPERS.map(({ id, name }) => link(name, id))}
      </nav>
      <div className="gallery" key={experiment?.id ?? paperId}>
        {experiment ? <ExperimentPage experiment={experiment} onOpen={open} /> : list}
      </div>
    </Dialog>
  );
}
