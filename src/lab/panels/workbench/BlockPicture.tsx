import { useEffect, useState, type JSX } from 'react';
import { messageOf } from '../../../problem/errors.ts';
import type { Sparsity } from '../../../study/sparsity.ts';
import { engineWorker, Stopped } from '../../engine/workerClient.ts';
import { useDocument, useProblem } from '../../state/document.ts';
import { currentGeometry, useScene } from '../../state/scene.ts';
import { whole } from '../../views/whole.ts';

const UNKNOWNS = ['y', 'u', 'p'];
const BLOCKS = ['M', '', 'Kᵀ', '', 'βN', '−Cᵀ', 'K', '−C', ''];
const REST_MILLISECONDS = 200;

function useSparsity(): Sparsity | string | undefined {
  const problem = useProblem();
  const geometry = useScene(currentGeometry);
  const [found, setFound] = useState<Sparsity | string>();
  const { mesh, time, control, boundary, equation, observation, observations } = problem;
  useEffect(() => {
    if (!geometry) return undefined;
    const worker = engineWorker();
    const look = (): Promise<void> =>
      worker
        .call((api) => api.sparsity(useDocument.getState().problem, geometry))
        .then(
          setFound,
          (error: unknown) => void (error instanceof Stopped || setFound(messageOf(error))),
        )
        .finally(() => worker.stop());
    const timer = setTimeout(look, REST_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      worker.stop();
    };
  }, [geometry, mesh, time, control, boundary, equation, observation, observations]);
  return found;
}

/** One square for each pixel, as a path. */
function pathOf(pixels: Uint8Array, side: number): string {
  let path = '';
  pixels.forEach((isSet, k) => isSet && (path += `M${k % side} ${Math.floor(k / side)}h1v1h-1z`));
  return path;
}

/** The system's blocks, with the places of their entries. */
export function BlockPicture(): JSX.Element {
  const found = useSparsity();
  if (typeof found !== 'object')
    return <p className="blocks note">{found ?? 'Assembling the system…'}</p>;
  const { sizes, entries, sides, pixels } = found;
  const side = sides.reduce((a, b) => a + b);
  const starts = [0, sides[0], sides[0] + sides[1]];
  return (
    <figure className="blocks">
      <svg
        viewBox={`0 0 ${side} ${side}`}
        role="img"
        aria-label="The system’s blocks and their entries"
        fontSize={side / 13}
      >
        {BLOCKS.map((_, k) => (
          <rect
            key={k}
            data-empty={entries[k] === 0}
            x={starts[k % 3]}
            y={starts[Math.floor(k / 3)]}
            width={sides[k % 3]}
            height={sides[Math.floor(k / 3)]}
          >
            <title>{`${whole(entries[k])} entries`}</title>
          </rect>
        ))}
        <path d={pathOf(pixels, side)} />
        {BLOCKS.map((name, k) => (
          <text
            key={k}
            x={starts[k % 3] + sides[k % 3] - side / 70}
            y={starts[Math.floor(k / 3)] + side / 13}
          >
            {entries[k] > 0 && name}
          </text>
        ))}
      </svg>
      <figcaption className="note">
        Unknowns: {sizes.map((size, k) => `${UNKNOWNS[k]} ${whole(size)}`).join(', ')}.{' '}
        {whole(entries.reduce((a, b) => a + b))} entries.
      </figcaption>
    </figure>
  );
}
