// A plot as LaTeX for the package pgfplots, with its data inside.
import { escapeLatex } from '../../formats/latex.ts';
import { channelsOf } from '../views/colours.ts';
import {
  colourOfSeries,
  hasLegend,
  MOST_LABELS,
  type Axis,
  type PlotSpec,
  type Series,
  type ValueSheet,
} from '../views/plotSpec.ts';
import { PLOT_SHAPE, type FigureStyle } from './figureStyle.ts';
import { round } from './svg.ts';

const STYLES: Record<NonNullable<Series['style']>, string> = {
  line: 'no marks, thick',
  dashed: 'no marks, thick, densely dotted',
  points: 'only marks, mark=*, mark size=1.6pt',
  dots: 'only marks, mark=*, mark size=0.8pt',
  both: 'thick, mark=*, mark size=1.6pt',
  dashes: 'only marks, mark=-',
};

const braced = (text: string): string => `{${escapeLatex(text)}}`;
const number = (value: number | null): string =>
  value !== null && Number.isFinite(value) ? String(value) : 'nan';

function axisOptions(name: 'x' | 'y', { title, log, labels }: Axis): string[] {
  return [
    `${name}label=${braced(title)}`,
    ...(log ? [`${name}mode=log`] : []),
    ...(labels && labels.length <= MOST_LABELS
      ? [
          `${name}tick={${[...labels.keys()].join()}}`,
          `${name}ticklabels={${labels.map(braced).join()}}`,
        ]
      : []),
  ];
}

function seriesLines(one: Series, k: number, listsSeries: boolean): string[] {
  const [red, green, blue] = channelsOf(colourOfSeries(one, k));
  const isListed = listsSeries && !one.unlisted;
  const options = [
    `color={rgb,255:red,${red};green,${green};blue,${blue}}`,
    STYLES[one.style ?? 'line'],
    ...(isListed ? [] : ['forget plot']),
  ];
  return [
    `\\addplot[${options.join(', ')}] coordinates {`,
    ...Array.from(one.x, (x, i) => `  (${number(x)}, ${number(one.y[i])})`),
    '};',
    ...(isListed ? [`\\addlegendentry${braced(one.name)}`] : []),
  ];
}

function sheetLines({ x, y, rows }: ValueSheet): string[] {
  return [
    `\\addplot[matrix plot*, mesh/cols=${x.length}, point meta=explicit, forget plot] coordinates {`,
    ...rows.flatMap((row, j) => row.map((value, i) => `  (${x[i]}, ${y[j]}) [${number(value)}]`)),
    '};',
  ];
}

export function pgfplots(
  { x, y, series, sheet, rules = [] }: PlotSpec,
  { millimetres, points }: Pick<FigureStyle, 'millimetres' | 'points'>,
): string {
  const listsSeries = hasLegend(series);
  const options = [
    `width=${millimetres}mm`,
    `height=${Math.round(PLOT_SHAPE * millimetres)}mm`,
    ...axisOptions('x', x),
    ...axisOptions('y', y),
    ...(y.sameScale ? ['axis equal'] : []),
    ...(sheet
      ? [
          'enlargelimits=false',
          'colormap/viridis',
          'colorbar',
          `colorbar style={ylabel=${braced(sheet.label)}}`,
        ]
      : ['grid=major']),
    'unbounded coords=jump',
    'legend cell align=left',
  ];
  return [
    '% Needs \\usepackage{pgfplots} and \\pgfplotsset{compat=1.16}.',
    `\\begin{tikzpicture}[font=\\fontsize{${points}}{${round(1.2 * points)}}\\selectfont]`,
    `\\begin{axis}[\n  ${options.join(',\n  ')}\n]`,
    ...(sheet ? sheetLines(sheet) : []),
    ...series.flatMap((one, k) => (one.x.length > 0 ? seriesLines(one, k, listsSeries) : [])),
    ...rules.map(
      (at) =>
        `\\draw[gray] ({axis cs:${at},1} |- {rel axis cs:0,0}) -- ({axis cs:${at},1} |- {rel axis cs:0,1});`,
    ),
    '\\end{axis}',
    '\\end{tikzpicture}\n',
  ].join('\n');
}
