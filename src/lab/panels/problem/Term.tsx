import { X } from 'lucide-react';
import type { JSX, ReactNode } from 'react';
import { IconButton } from '../../widgets/IconButton.tsx';

interface Props {
  name: string;
  note?: string;
  onRemove(): void;
  children: ReactNode;
}

/** The fields of something that was added, beside the button that takes it away. */
export function Term({ name, note, onRemove, children }: Props): JSX.Element {
  return (
    <div className="term">
      <div>
        {children}
        {note && <p className="note">{note}</p>}
      </div>
      <IconButton icon={X} label={`Remove the ${name}`} onClick={onRemove} />
    </div>
  );
}
