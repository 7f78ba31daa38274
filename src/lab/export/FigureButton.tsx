import { ImageDown } from 'lucide-react';
import { lazy, Suspense, useState, type JSX } from 'react';
import { IconButton } from '../widgets/IconButton.tsx';
import type { Printable } from './FigureDialog.tsx';

const FigureDialog = lazy(() => import('./FigureDialog.tsx'));

export function FigureButton(printable: Printable): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <IconButton
        className="figure-button"
        icon={ImageDown}
        label={`Export figure: ${printable.name}`}
        onClick={() => setOpen(true)}
      />
      <Suspense>
        {isOpen && <FigureDialog {...printable} onClose={() => setOpen(false)} />}
      </Suspense>
    </>
  );
}
