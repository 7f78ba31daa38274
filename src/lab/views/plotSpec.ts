import type { Data, Layout, Shape } from 'plotly.js';
import { colourScale, DARK, extremes, SERIES_COLOURS, type Palette } from './colours.ts';

export interface Axis {
  title: string;
  log?: boolean;
  /** Names for the places 0, 1, 2, ... */
  labels?: string[];
  whole?: boolean;
  /** Of the y axis: a unit is as long as on the x axis. */
  sameScale?: boolean;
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

/** Values over a grid, in colour: a row for each y. */
export interface ValueSheet {
  label: string;
  signed?: boolean;
  x: number[];
  y: number[];
  rows: number[][];
}

export interface PlotSpec {
  name: string;
  x: Axis;
  y: Axis;
  series: Series[];
  sheet?: ValueSheet;
  /** Thin upright lines at these x, and a strong one at the x that is being looked at. */
  rules?: number[];
  cursor?: number;
}

export const MOST_LABELS = 30;

/** Plotly reads a little HTML in every text. */
export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function hasLegend(series: Series[]): boolean {
  return series.filter(({ unlisted }) => !unlisted).length > 1;
}

export function colourOfSeries({ colour }: Series, k: number): string {
  return typeof colour === 'string'
    ? colour
    : SERIES_COLOURS[(colour ?? k) % SERIES_COLOURS.length];
}

function trace(series: Series, k: number): Data {
  const { name, x, y, style = 'line', unlisted, notes } = series;
  const color = colourOfSeries(series, k);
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

function heatmap({ label, signed = false, x, y, rows }: ValueSheet, palette: Palette): Data {
  const extent = Float64Array.from(rows.flatMap(extremes).filter(Number.isFinite));
  const { min, max, shades } = colourScale(label, extent, signed, palette === DARK);
  return {
    type: 'heatmap',
    ...{ x, y, z: rows, zmin: min, zmax: max },
    colorscale: shades.map((shade, k): [number, string] => [k / (shades.length - 1), shade]),
    colorbar: {
      title: { text: label, side: 'right' },
      thickness: 10,
      outlinewidth: 0,
      exponentformat: 'power',
    },
    hoverinfo: 'x+y+z',
    hoverongaps: false,
  };
}

function upright(x: number, color: string, width: number): Partial<Shape> {
  return { type: 'line', x0: x, x1: x, yref: 'paper', y0: 0, y1: 1, line: { color, width } };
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
  { x, y, series, sheet, rules = [], cursor }: PlotSpec,
  palette: Palette,
  font: { family: string; size: number },
): { data: Data[]; layout: Partial<Layout> } {
  const axis = (
    { title, log, labels, whole, sameScale }: Axis,
    key: 'x' | 'y',
  ): Layout['xaxis'] => ({
    title: { text: escapeMarkup(title), standoff: 6, font: { size: font.size } },
    type: log ? 'log' : 'linear',
    exponentformat: 'power',
    ...(log && logTicks(series.flatMap((one) => Array.from(one[key])))),
    ...(sameScale && { scaleanchor: 'x' }),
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

  return {
    data: [...(sheet ? [heatmap(sheet, palette)] : []), ...series.map(trace)],
    layout: {
      shapes: [
        ...rules.map((at) => upright(at, palette.faint, 0.7)),
        ...(cursor === undefined ? [] : [upright(cursor, palette.ink, 1.2)]),
      ],
      xaxis: axis(x, 'x'),
      yaxis: axis(y, 'y'),
      font: { ...font, color: palette.ink },
      paper_bgcolor: palette.paper,
      plot_bgcolor: palette.paper,
      margin: { l: 50, r: 14, t: 26, b: 36 },
      showlegend: hasLegend(series),
      legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', bgcolor: 'rgba(0,0,0,0)' },
    },
  };
}
