import type { JSX } from 'react';
import { pictureUrl } from '../help/pictures.ts';
import { openFiles } from '../state/opening.ts';

const FILES = import.meta.glob<string>('../../../examples/*.{json,inp,msh}', {
  query: '?raw',
  import: 'default',
});

const TUTORIALS = [
  {
    title: 'A first graph',
    picture: 'graph.png',
    files: ['first-graph.json'],
    about: 'A wire frame is kept warm from two of its corners.',
  },
  {
    title: 'Dosing a water network',
    picture: 'water.png',
    files: ['dosing.json', 'town.inp'],
    about: 'Chlorine decays on its way through the pipes of an EPANET file.',
  },
  {
    title: 'Heating a part',
    picture: 'heating.png',
    files: ['heating.json', 'part.msh'],
    about: 'Two heaters and three sensors on a Gmsh mesh of two materials.',
  },
  {
    title: 'Inventing a preconditioner',
    picture: 'preconditioner.png',
    files: ['preconditioner.json'],
    about: 'A parameter in the Schur complement, and a sweep that finds its best value.',
  },
];

async function openExample(names: string[]): Promise<void> {
  const files = names.map(
    async (name) => new File([await FILES[`../../../examples/${name}`]()], name),
  );
  await openFiles(await Promise.all(files));
}

export function Tutorials({ onOpened }: { onOpened(): void }): JSX.Element {
  return (
    <>
      <p>
        Each opens its files here. <span className="aside">Its text is under Help.</span>
      </p>
      <ul className="gallery-cards" aria-label="Tutorials">
        {TUTORIALS.map(({ title, picture, files, about }) => (
          <li key={title}>
            <button className="gallery-card" onClick={() => openExample(files).then(onOpened)}>
              <img className="gallery-thumbnail" src={pictureUrl(picture)} alt="" />
              <strong>{title}</strong>
              <span>{about}</span>
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
