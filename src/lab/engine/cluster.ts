// The part of a solving worker that hands the system to PETSc, and takes its answer back.
import type { Report } from '../../optimise/report.ts';
import type { Cost } from '../../optimise/cost.ts';
import { writeZip } from '../../formats/archive.ts';
import { readPetscVector } from '../../formats/petsc.ts';
import { loadAnswer } from '../../study/cluster/loadAnswer.ts';
import { petscFiles } from '../../study/cluster/petscFiles.ts';
import { fullFrame, type Frame } from '../../results/frames.ts';
import type { LiveSolver } from '../../study/liveSolver.ts';
import { bytesOf } from './fileBytes.ts';

export function petscArchive({ answer, posed }: LiveSolver): Blob {
  return new Blob(writeZip(petscFiles(posed!.problem, answer.prepared)));
}

export async function takeAnswer(
  live: LiveSolver,
  file: File,
): Promise<{ report: Report; cost: Cost; frame: Frame }> {
  const values = readPetscVector((await bytesOf(file)).bytes);
  const report = loadAnswer(live.answer, values);
  live.forget();
  return { report, cost: live.cost(), frame: fullFrame(live.answer) };
}
