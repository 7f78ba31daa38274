import { ImageDown } from 'lucide-react';
import { useState, type JSX } from 'react';
import { messageOf, ProblemError } from '../../problem/errors.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { NumberField } from '../widgets/fields.tsx';
import { IconButton } from '../widgets/IconButton.tsx';
import { download } from './download.ts';
import { MOST_PIXELS, svgToPng } from './png.ts';

interface Props {
  name: string;
  /** Draws the figure as SVG, on white. */
  figure(): Promise<string>;
}

const LEAST_PIXELS = 100;

export function FigureButton({ name, figure }: Props): JSX.Element {
  const [drawn, setDrawn] = useState<{ svg: string; url: string }>();
  const [width, setWidth] = useState(2400);
  const [status, setStatus] = useState('');

  const open = async (): Promise<void> => {
    const svg = await figure();
    setStatus('');
    setDrawn({ svg, url: URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' })) });
  };
  const close = (): void => {
    if (drawn) URL.revokeObjectURL(drawn.url);
    setDrawn(undefined);
  };
  const save = async (format: 'png' | 'svg' | 'pdf', svg: string): Promise<void> => {
    setStatus(`Making the ${format.toUpperCase()}…`);
    try {
      const file =
        format === 'png'
          ? svgToPng(svg, width)
          : format === 'pdf'
            ? (await import('./pdf.ts')).svgToPdf(svg)
            : svg;
      download(name, format, await file);
      setStatus('');
    } catch (error) {
      setStatus(`That did not work: ${messageOf(error)}`);
    }
  };
  const changeWidth = (pixels = width): void => {
    if (pixels < LEAST_PIXELS || pixels > MOST_PIXELS)
      throw new ProblemError('', `choose from ${LEAST_PIXELS} to ${MOST_PIXELS}.`);
    setWidth(Math.round(pixels));
  };

  return (
    <>
      <IconButton
        className="figure-button"
        icon={ImageDown}
        label={`Export figure: ${name}`}
        onClick={open}
      />
      {drawn && (
        <Dialog title={`Export figure: ${name}`} onClose={close}>
          <img className="figure-preview" src={drawn.url} alt="The figure as it will be printed" />
          <div className="dialog-actions">
            <NumberField label="PNG width in pixels" value={width} onChange={changeWidth} />
            <span role="status">{status}</span>
            {(['png', 'svg', 'pdf'] as const).map((format) => (
              <button key={format} className="primary" onClick={() => save(format, drawn.svg)}>
                {format.toUpperCase()}
              </button>
            ))}
          </div>
        </Dialog>
      )}
    </>
  );
}
