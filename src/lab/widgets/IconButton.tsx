import type { LucideIcon } from 'lucide-react';
import type { ButtonHTMLAttributes, JSX } from 'react';

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon: LucideIcon;
  label: string;
  /** Whether the label is written beside the icon. */
  worded?: boolean;
}

export function IconButton({
  icon: Icon,
  label,
  worded,
  className = '',
  ...rest
}: Props): JSX.Element {
  return (
    <button className={`quiet ${className}`} aria-label={label} title={label} {...rest}>
      <Icon size={16} aria-hidden />
      {worded && <span>{label}</span>}
    </button>
  );
}
