import { create } from 'zustand';

export interface Notice {
  text: string;
  /** Trouble stays until it is dismissed. */
  trouble?: boolean;
  action?: { label: string; run(): void };
}

const SHOWN_MILLISECONDS = 6000;
const MOST_NOTICES = 3;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

export function notify(notice: Notice): void {
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter(({ text }) => text !== notice.text), notice].slice(-MOST_NOTICES),
  }));
  if (!notice.trouble) setTimeout(() => dismiss(notice), SHOWN_MILLISECONDS);
}
