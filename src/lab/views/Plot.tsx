import { useEffect, useRef, type JSX } from 'react';
import { FigureButton } from '../export/FigureButton.tsx';
import { PRINT_FONT } from '../export/svg.ts';
import { useView } from '../state/view.ts';
import { DARK, LIGHT } from './colours.ts';
import { paced, type Paced } from '../state/paced.ts';
import { plotlyFigure, type PlotSpec } from './plotSpec.ts';

const SCREEN_FONT = { family: 'Inter Variable, system-ui, sans-serif', size: 11 };
const PRINT_SIZE = { width: 640, height: 420 };
/** Plotly takes tens of milliseconds to draw, so a stream of changes is drawn this often at most. */
const REDRAW_MILLISECONDS = 90;

const loadPlotly = async (): Promise<typeof import('./plotly.ts').default> =>
  (await import('./plotly.ts')).default;

export function Plot({ spec }: { spec: PlotSpec }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const dark = useView((view) => view.dark);
  const latest = useRef({ spec, dark });
  const drawing = useRef<Paced>(undefined);

  useEffect(() => {
    latest.current = { spec, dark };
    drawing.current?.request();
  }, [spec, dark]);

  useEffect(() => {
    const element = host.current!;
    const draw = async (): Promise<void> => {
      const Plotly = await loadPlotly();
      if (!element.isConnected) return;
      const palette = latest.current.dark ? DARK : LIGHT;
      const { data, layout } = plotlyFigure(latest.current.spec, palette, SCREEN_FONT);
      const size = { width: element.clientWidth, height: element.clientHeight };
      await Plotly.react(
        element,
        data,
        { ...layout, ...size },
        { displayModeBar: false, showTips: false },
      );
    };
    const { request, cancel } = (drawing.current = paced(draw, REDRAW_MILLISECONDS));
    const observer = new ResizeObserver(request);
    observer.observe(element);
    return () => {
      observer.disconnect();
      cancel();
      void loadPlotly().then((Plotly) => element.isConnected || Plotly.purge(element));
    };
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
