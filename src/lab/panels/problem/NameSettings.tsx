import { Ellipsis } from 'lucide-react';
import type { JSX, ReactNode } from 'react';
import { TextField } from '../../widgets/fields.tsx';
import { IconButton } from '../../widgets/IconButton.tsx';

export function SettingsButton({
  name,
  open,
  onToggle,
}: {
  name: string;
  open: boolean;
  onToggle(): void;
}): JSX.Element {
  return (
    <IconButton
      icon={Ellipsis}
      label={`Settings of ${name}`}
      aria-expanded={open}
      onClick={onToggle}
    />
  );
}

interface Props {
  name: string;
  path?: string;
  onRename(name: string): void;
  onRemove(): void;
  children?: ReactNode;
}

/** What unfolds under a parameter or a column. */
export function NameSettings({ name, path, onRename, onRemove, children }: Props): JSX.Element {
  return (
    <div className="name-settings" role="group" aria-label={`Settings of ${name}`}>
      <TextField label="Name" path={path} value={name} onChange={(typed = '') => onRename(typed)} />
      {children}
      <button className="link" onClick={onRemove}>
        Remove
      </button>
    </div>
  );
}
