import { Clapperboard, FileArchive, X } from 'lucide-react';
import { useEffect, useState, type JSX } from 'react';
import { flushSync } from 'react-dom';
import { messageOf } from '../../problem/errors.ts';
import type { Film } from '../../results/frames.ts';
import { download } from '../export/download.ts';
import { fieldsFile } from '../export/fieldFiles.ts';
import { useProblem } from '../state/document.ts';
import { notify } from '../state/notices.ts';
import { useAnswerHeld } from '../state/solver.ts';
import { goToFrame, playingSeconds, useTime } from '../state/time.ts';
import { useView } from '../state/view.ts';
import { DARK, LIGHT } from '../views/colours.ts';
import { IconButton } from '../widgets/IconButton.tsx';

function complain(error: unknown): void {
  notify({ text: `That did not work. ${messageOf(error)}`, trouble: true });
}

async function saveVideo(film: Film, name: string, signal: AbortSignal): Promise<void> {
  const { share } = useTime.getState();
  useTime.setState({ playing: false });
  try {
    const { recordVideo } = await import('../export/video.ts');
    const { file, extension } = await recordVideo({
      times: film.frames.map(({ time }) => time),
      seconds: playingSeconds(film),
      palette: useView.getState().dark ? DARK : LIGHT,
      show: (k) => flushSync(() => goToFrame(film.frames[k])),
      signal,
    });
    download(name, extension, file);
  } catch (error) {
    if (!signal.aborted) complain(error);
  }
  useTime.setState({ share });
}

export function TimeExports({ film }: { film: Film }): JSX.Element {
  const { title = 'answer' } = useProblem();
  const held = useAnswerHeld();
  const [recording, setRecording] = useState<AbortController>();
  const [writing, setWriting] = useState(false);
  // Another answer ends the recording.
  useEffect(() => () => recording?.abort(), [recording, film]);

  const record = (): void => {
    const controller = new AbortController();
    setRecording(controller);
    void saveVideo(film, title, controller.signal).then(() => setRecording(undefined));
  };
  const saveSeries = async (): Promise<void> => {
    setWriting(true);
    await fieldsFile('series').then((file) => download(title, 'zip', file), complain);
    setWriting(false);
  };
  return (
    <>
      <IconButton
        icon={recording ? X : Clapperboard}
        label={recording ? 'Stop recording' : 'Video'}
        title="Save a video of the views as they stand"
        worded
        disabled={!held && !recording}
        onClick={() => (recording ? recording.abort() : record())}
      />
      <IconButton
        icon={FileArchive}
        label={writing ? 'Writing…' : 'VTU series'}
        title="Save every time step for ParaView"
        worded
        disabled={!held || writing}
        onClick={saveSeries}
      />
    </>
  );
}
