import { spawnSync } from 'node:child_process';

const PYTHONS = [process.env.PYTHON, '/usr/bin/python3', 'python3'].filter(Boolean);

// Pinning OpenBLAS to an older processor would slow the peer down.
const env = { ...process.env };
delete env.OPENBLAS_CORETYPE;
delete env.OPENBLAS_L2_SIZE;

const python = PYTHONS.find(
  (name) => spawnSync(name, ['-c', 'import scipy'], { env }).status === 0,
);

/** Runs one of `peers` on a task, in a process of its own. */
export function runPeer(name, task, threads) {
  if (!python) throw new Error('The benchmark needs SciPy: install python3-scipy, or set PYTHON.');
  const limits = threads && { OPENBLAS_NUM_THREADS: threads, OMP_NUM_THREADS: threads };
  const options = { env: { ...env, ...limits }, input: JSON.stringify(task), encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(python, [`bench/peers/${name}.py`], options);
  if (status !== 0) throw new Error(`The peer failed:\n${stderr}`);
  return JSON.parse(stdout);
}
