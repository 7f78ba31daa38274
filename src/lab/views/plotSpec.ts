import type { Data, Layout } from 'plotly.js';
import { SERIES_COLOURS, type Palette } from './colours.ts';

export interface Axis {
  title: string;
  log?: boolean;
  /** Names for the places 0, 1, 2, ... */
  labels?: string[];
  whole?: boolean;
}

export interface Series {
  name: string;
  x: ArrayLike<number | null>;
  y: ArrayLike<number | null>;
  style?: 'line' | 'dashed' | 'points' | 'dots' | 'both' | 'dashes';
  /** A place in the list of colours, or a colour. */
  colour?: number | string;
  unlisted?: boolean;
  notes?: string[];
}

export interface PlotSpec {
  name: string;
  x: Axis;
  y: Axis;
  series: Series[];
}

const MOST_LABELS = 30;

/** Plotly reads a little HTML in every text. */
export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function trace({ name, x, y, style = 'line', colour, unlisted, notes }: Series, k: number): Data {
  const color =
    typeof colour === 'string' ? colour : SERIES_COLOURS[(colour ?? k) % SERIES_COLOURS.length];
  const marker =
    style === 'dashes'
      ? { symbol: 'line-ew', size: 9, line: { color, width: 1.5 } }
      : { color, size: style === 'dots' ? 4 : 7 };
  return {
    type: 'scatter',
    name: escapeMarkup(name),
    x: Array.from(x),
    y: Array.from(y),
    text: notes?.map(escapeMarkup),
    mode:
      style === 'both'
        ? 'lines+markers'
        : style === 'line' || style === 'dashed'
          ? 'lines'
          : 'markers',
    line: { color, width: 1.8, dash: style === 'dashed' ? 'dot' : 'solid' },
    marker,
    showlegend: !unlisted,
  };
}

/** Plotly's own choice labels 2 and 5 between the decades, which reads as values. */
function logTicks(values: (number | null)[]): Layout['xaxis'] {
  const powers = values.flatMap((value) => (value ? [Math.log10(value)] : []));
  const decades =
    powers.reduce((a, b) => Math.max(a, b), -Infinity) -
    powers.reduce((a, b) => Math.min(a, b), Infinity);
  if (decades < 2) return { dtick: 'D2', tickformat: '~g' };
  return decades < 7 ? { dtick: 1 } : {};
}

export function plotlyFigure(
  { x, y, series }: PlotSpec,
  palette: Palette,
  font: { family: string; size: number },
): { data: Data[]; layout: Partial<Layout> } {
  const axis = ({ title, log, labels, whole }: Axis, key: 'x' | 'y'): Layout['xaxis'] => ({
    title: { text: escapeMarkup(title), standoff: 6 },
    type: log ? 'log' : 'linear',
    exponentformat: 'power',
    ...(log && logTicks(series.flatMap((one) => Array.from(one[key])))),
    gridcolor: palette.grid,
    linecolor: palette.faint,
    zeroline: false,
    automargin: true,
    ...(whole && series.every((one) => one.x.length < 9) && { dtick: 1 }),
    ...(labels &&
      labels.length <= MOST_LABELS && {
        tickvals: [...labels.keys()],
        ticktext: labels.map(escapeMarkup),
      }),
  });
  const listed = series.filter(({ unlisted }) => !unlisted).length;
  return {
    data: series.map(trace),
    layout: {
      xaxis: axis(x, 'x'),
      yaxis: axis(y, 'y'),
      font: { ...font, color: palette.ink },
      paper_bgcolor: palette.paper,
      plot_bgcolor: palette.paper,
      margin: { l: 50, r: 14, t: 26, b: 36 },
      showlegend: listed > 1,
      legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', bgcolor: 'rgba(0,0,0,0)' },
    },
  };
}
