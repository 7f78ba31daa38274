import { useEffect, useRef, type JSX } from 'react';

/** Typesets our own TeX. Of a user's text, only checked names and numbers come here. */
export function Tex({ source }: { source: string }): JSX.Element {
  const host = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    void Promise.all([import('katex'), import('katex/dist/katex.min.css')]).then(
      ([{ default: katex }]) => {
        if (host.current) katex.render(source, host.current);
      },
    );
  }, [source]);
  return <span ref={host} className="tex" />;
}
