import { useEffect, useRef, type JSX } from 'react';
import { FigureButton } from '../export/FigureButton.tsx';
import { PLOT_SHAPE, TEXT_UNITS, widthInUnits, type FigureStyle } from '../export/figureStyle.ts';
import { PRINT_FONT } from '../export/svg.ts';
import { paced, type Paced } from '../state/paced.ts';
import { useView } from '../state/view.ts';
import { DARK, LIGHT } from './colours.ts';
import { hasLegend, plotlyFigure, type PlotSpec } from './plotSpec.ts';

const SCREEN_FONT = { family: 'Inter Variable, system-ui, sans-serif', size: 11 };

/** Plotly takes tens of milliseconds to draw, so a stream of changes is drawn this often at most. */
const REDRAW_MILLISECONDS = 90;

const loadPlotly = async (): Promise<typeof import('./plotly.ts').default> =>
  (await import('./plotly.ts')).default;

function relabelled(spec: PlotSpec, { label }: FigureStyle): PlotSpec {
  const { x, y, series, sheet } = spec;
  const listsSeries = hasLegend(series);
  return {
    ...spec,
    cursor: undefined,
    x: { ...x, title: label(x.title) },
    y: { ...y, title: label(y.title) },
    series: series.map((one) =>
      listsSeries && !one.unlisted ? { ...one, name: label(one.name) } : one,
    ),
    sheet: sheet && { ...sheet, label: label(sheet.label) },
  };
}

/** A plot that `standsAlone` is not of the open problem. */
export function Plot({
  spec,
  standsAlone,
}: {
  spec: PlotSpec;
  standsAlone?: boolean;
}): JSX.Element {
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

  const figure = async (style: FigureStyle): Promise<string> => {
    const printed = plotlyFigure(relabelled(spec, style), LIGHT, {
      family: PRINT_FONT,
      size: TEXT_UNITS,
    });
    const width = widthInUnits(style);
    const url = await (
      await loadPlotly()
    ).toImage(printed, { format: 'svg', width, height: Math.round(PLOT_SHAPE * width) });
    return decodeURIComponent(url.slice(url.indexOf(',') + 1));
  };

  return (
    <figure className="plot" aria-label={spec.name}>
      <div ref={host} />
      <FigureButton
        name={spec.name}
        figure={figure}
        standsAlone={standsAlone}
        pgfplots={async (style) =>
          (await import('../export/pgfplots.ts')).pgfplots(relabelled(spec, style), style)
        }
      />
    </figure>
  );
}
