import { X } from 'lucide-react';
import type { JSX } from 'react';
import { dismiss, useNotices } from '../state/notices.ts';
import { IconButton } from '../widgets/IconButton.tsx';

export function Notices(): JSX.Element {
  const { notices } = useNotices();
  return (
    <div className="notices">
      {notices.map((notice) => (
        <div key={notice.text} role={notice.trouble ? 'alert' : 'status'}>
          <p>{notice.text}</p>
          {notice.action && <button onClick={notice.action.run}>{notice.action.label}</button>}
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}
