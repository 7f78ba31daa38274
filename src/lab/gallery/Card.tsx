import { useEffect, useRef, useState, type JSX, type ReactNode } from 'react';
import type { Problem } from '../../problem/problem.ts';
import type { View } from '../../study/experiments/experiment.ts';
import { SketchCanvas } from './SketchCanvas.tsx';
import { requestThumbnail, thumbnailKey, useThumbnails } from './thumbnails.ts';

interface Props {
  title: string;
  /** What the thumbnail shows. */
  problem: Problem;
  field?: View['field'];
  onClick(): void;
  children: ReactNode;
}

export function Card({ title, problem, field = 'state', onClick, children }: Props): JSX.Element {
  const key = thumbnailKey(problem, field);
  const sketch = useThumbnails((thumbnails) => thumbnails[key]);
  const item = useRef<HTMLLIElement>(null);
  const [inView, setInView] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver((news) => setInView(news.at(-1)!.isIntersecting), {
      threshold: 0.1,
    });
    observer.observe(item.current!);
    return () => observer.disconnect();
  }, []);
  useEffect(() => (inView ? requestThumbnail(key) : undefined), [key, inView]);
  const missing = problem.domain.kind === 'dataset' ? 'The dataset is not at hand' : 'No picture';
  return (
    <li ref={item}>
      <button className="gallery-card" onClick={onClick}>
        <span className="gallery-thumbnail" aria-hidden>
          {sketch ? <SketchCanvas sketch={sketch} /> : sketch === null ? missing : 'Solving…'}
        </span>
        <strong>{title}</strong>
        <span>{children}</span>
      </button>
    </li>
  );
}
