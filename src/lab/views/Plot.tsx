import { useEffect, useRef, type JSX } from 'react';
import { FigureButton } from '../export/FigureButton.tsx';
import { PRINT_FONT } from '../export/svg.ts';
import { useView } from '../state/view.ts';
import { DARK, LIGHT } from './colours.ts';
import { plotlyFigure, type PlotSpec } from './plotSpec.ts';

const SCREEN_FONT = { family: 'Inter Variable, system-ui, sans-serif', size: 11 };
const PRINT_SIZE = { width: 640, height: 420 };
/** Plotly takes tens of milliseconds to draw, so a stream of changes is drawn this often at most. */
const REDRAW_MILLISECONDS = 120;

const loadPlotly = async (): Promise<typeof import('./plotly.ts').default> =>
  (await import('./plotly.ts')).default;

export function Plot({ spec }: { spec: PlotSpec }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const lastDrawn = useRef(0);
  const dark = useView((view) => view.dark);

  useEffect(() => {
    const element = host.current!;
    let timer = 0;
    const draw = async (): Promise<void> => {
      const Plotly = await loadPlotly();
      if (!element.isConnected) return;
      const { data, layout } = plotlyFigure(spec, dark ? DARK : LIGHT, SCREEN_FONT);
      const size = { width: element.clientWidth, height: element.clientHeight };
      await Plotly.react(
        element,
        data,
        { ...layout, ...size },
        { displayModeBar: false, showTips: false },
      );
      lastDrawn.current = performance.now();
    };
    const observer = new ResizeObserver(() => {
      clearTimeout(timer);
      timer = window.setTimeout(draw, lastDrawn.current + REDRAW_MILLISECONDS - performance.now());
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      clearTimeout(timer);
    };
  }, [spec, dark]);

  useEffect(() => {
    const element = host.current!;
    return () => void loadPlotly().then((Plotly) => element.isConnected || Plotly.purge(element));
  }, []);

  const figure = async (): Promise<string> => {
    const printed = plotlyFigure({ ...spec, cursor: undefined }, LIGHT, {
      family: PRINT_FONT,
      size: 13,
    });
    const url = await (await loadPlotly()).toImage(printed, { format: 'svg', ...PRINT_SIZE });
    return decodeURIComponent(url.slice(url.indexOf(',') + 1));
  };

  return (
    <figure className="plot" aria-label={spec.name}>
      <div ref={host} />
      <FigureButton name={spec.name} figure={figure} />
    </figure>
  );
}
