import { writeProblemFile } from '../../formats/problemFile.ts';
import type { Problem } from '../../problem/problem.ts';

const KEEP_URL_MILLISECONDS = 60_000;

export function download(name: string, extension: string, content: Blob | string): void {
  const stem = name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 80);
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), {
    href,
    download: `${stem || 'saddle-lab'}.${extension}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MILLISECONDS);
}

export function downloadProblem(problem: Problem): void {
  download(problem.title ?? 'problem', 'json', writeProblemFile(problem));
}
