import { Expand, Shrink } from 'lucide-react';
import { useEffect, useState, type JSX } from 'react';
import { IconButton } from './IconButton.tsx';

/** While it is pressed, the styles make its parent fill the window. Escape lets go of it. */
export function FillButton({ name }: { name: string }): JSX.Element {
  const [fills, setFills] = useState(false);
  useEffect(() => {
    const leave = ({ key }: KeyboardEvent): void => {
      if (key === 'Escape' && !document.querySelector('dialog[open]')) setFills(false);
    };
    addEventListener('keydown', leave);
    return () => removeEventListener('keydown', leave);
  }, []);
  return (
    <IconButton
      className="fill-button"
      icon={fills ? Shrink : Expand}
      label={`Fill the window: ${name}`}
      aria-pressed={fills}
      onClick={() => setFills(!fills)}
    />
  );
}
