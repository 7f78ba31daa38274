import { useEffect, useEffectEvent, useState, type JSX } from 'react';
import { figureComment } from '../../formats/link.ts';
import { messageOf, ProblemError } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import { useDocument } from '../state/document.ts';
import { sameMathematics, useSolver } from '../state/solver.ts';
import { viewsOnStage } from '../views/onStage.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { CheckField, NumberField, TextField } from '../widgets/fields.tsx';
import { download } from './download.ts';
import './figure.css';
import type { FigureStyle } from './figureStyle.ts';
import { MOST_PIXELS, svgToPng } from './png.ts';
import { withPrintWidth } from './svg.ts';

export interface Printable {
  name: string;
  /** The title of the view that it is, which may be printed with the others. */
  view?: string;
  /** It is not of the open problem. */
  standsAlone?: boolean;
  /** Draws the figure as SVG, on white. */
  figure(style: FigureStyle): Promise<string>;
  pgfplots?(style: FigureStyle): Promise<string>;
}

type Choices = Omit<FigureStyle, 'label'> & { wordings: ReadonlyMap<string, string> };
type Format = 'png' | 'svg' | 'pdf' | 'tex';

interface Drawn {
  of: Choices;
  labels: string[];
  svg?: string;
  url?: string;
  trouble?: string;
}

/** The next figure starts from the size of the last. */
let lastSize = { millimetres: 140, points: 8 };

function styleOf(choices: Choices, asked = new Set<string>()): FigureStyle {
  return { ...choices, label: (text) => (asked.add(text), choices.wordings.get(text) ?? text) };
}

function within(value: number | undefined, least: number, most: number): number {
  if (value === undefined || value < least || value > most)
    throw new ProblemError('', `choose from ${least} to ${most}.`);
  return value;
}

/** The open problem, or the one that was solved if it has changed since. */
function pictured(): Problem {
  const { problem } = useDocument.getState();
  const solved = useSolver.getState().shown?.problem;
  return solved && !sameMathematics(solved, problem) ? solved : problem;
}

function useDrawn(figure: Printable['figure'], choices: Choices): Drawn | undefined {
  const [drawn, setDrawn] = useState<Drawn>();
  const draw = useEffectEvent(async (): Promise<Drawn> => {
    const asked = new Set<string>();
    const made = await figure(styleOf(choices, asked)).then(
      (plain) => {
        const svg = withPrintWidth(plain, choices.millimetres);
        return { svg, url: URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' })) };
      },
      (error: unknown) => ({ trouble: messageOf(error) }),
    );
    return { of: choices, labels: [...asked].filter(Boolean), ...made };
  });
  useEffect(() => {
    let isWanted = true;
    const drawing = draw();
    void drawing.then((made) => isWanted && setDrawn(made));
    return () => {
      isWanted = false;
      void drawing.then(({ url }) => url && URL.revokeObjectURL(url));
    };
  }, [choices]);
  return drawn;
}

function ViewChoices({
  choices,
  change,
}: {
  choices: Choices;
  change(part: Partial<Choices>): void;
}): JSX.Element {
  const [titles] = useState(() => viewsOnStage().map(({ title }) => title));
  const { views, hasAxes, sharesScale } = choices;
  const toggle = (title: string, isOn: boolean): void => {
    const chosen = isOn ? [...views, title] : views.filter((other) => other !== title);
    if (chosen.length > 0) change({ views: chosen });
  };
  return (
    <>
      {titles.length > 1 && (
        <div role="group" aria-label="Views to print">
          {titles.map((title) => (
            <CheckField
              key={title}
              label={title}
              checked={views.includes(title)}
              onChange={(isOn) => toggle(title, isOn)}
            />
          ))}
        </div>
      )}
      {views.length > 1 && (
        <CheckField
          label="One colour bar for all"
          checked={sharesScale}
          onChange={(isOn) => change({ sharesScale: isOn })}
        />
      )}
      <CheckField label="Axes" checked={hasAxes} onChange={(isOn) => change({ hasAxes: isOn })} />
    </>
  );
}

export default function FigureDialog({
  name,
  view,
  standsAlone,
  figure,
  pgfplots,
  onClose,
}: Printable & { onClose(): void }): JSX.Element {
  const [choices, setChoices] = useState<Choices>({
    ...lastSize,
    views: view ? [view] : [],
    hasAxes: true,
    sharesScale: true,
    wordings: new Map(),
  });
  const [pixels, setPixels] = useState(2400);
  const [carries, setCarries] = useState(!standsAlone);
  const [status, setStatus] = useState('');
  const drawn = useDrawn(figure, choices);
  const svg = drawn?.of === choices ? drawn.svg : undefined;
  const { millimetres, points, wordings } = choices;
  const change = (part: Partial<Choices>): void => setChoices({ ...choices, ...part });
  useEffect(() => void (lastSize = { millimetres, points }), [millimetres, points]);

  const make = async (format: Format): Promise<Blob | string> => {
    if (format === 'tex') return pgfplots!(styleOf(choices));
    if (format === 'pdf') return (await import('./pdf.ts')).svgToPdf(svg!);
    const comment = carries ? await figureComment(pictured()) : '';
    if (format === 'png') return svgToPng(svg!, pixels, millimetres, comment);
    return comment ? svg!.replace(/<\/svg>\s*$/, `<metadata>${comment}</metadata></svg>\n`) : svg!;
  };
  const save = async (format: Format): Promise<void> => {
    setStatus('Making the file…');
    try {
      download(name, format, await make(format));
      setStatus('');
    } catch (error) {
      setStatus(`That did not work: ${messageOf(error)}`);
    }
  };
  const formats: Format[] = ['png', 'svg', 'pdf', ...(pgfplots ? (['tex'] as const) : [])];

  return (
    <Dialog title={`Export figure: ${name}`} onClose={onClose}>
      <div className="figure-editor">
        {drawn?.url ? (
          <img src={drawn.url} alt="The figure as it will be printed" />
        ) : (
          <p className="empty">{drawn?.trouble ?? 'Drawing…'}</p>
        )}
        <div>
          <NumberField
            label="Width in mm"
            value={millimetres}
            onChange={(value) => change({ millimetres: within(value, 30, 1000) })}
          />
          <NumberField
            label="Font size in pt"
            value={points}
            onChange={(value) => change({ points: within(value, 4, 48) })}
          />
          <NumberField
            label="PNG width in pixels"
            value={pixels}
            onChange={(value) => setPixels(Math.round(within(value, 100, MOST_PIXELS)))}
          />
          {view && <ViewChoices choices={choices} change={change} />}
          {!standsAlone && (
            <CheckField
              label="PNG and SVG carry the problem"
              checked={carries}
              onChange={setCarries}
            />
          )}
          <h3>Labels</h3>
          {drawn?.labels.map((text) => (
            <TextField
              key={text}
              label={`“${text}”`}
              value={wordings.get(text) ?? text}
              onChange={(typed = '') => change({ wordings: new Map(wordings).set(text, typed) })}
            />
          ))}
        </div>
      </div>
      <div className="dialog-actions">
        <span role="status">{status}</span>
        {formats.map((format) => (
          <button key={format} className="primary" disabled={!svg} onClick={() => save(format)}>
            {format === 'tex' ? 'pgfplots' : format.toUpperCase()}
          </button>
        ))}
      </div>
    </Dialog>
  );
}
