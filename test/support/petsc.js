import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const DEBIAN_BUILDS = '/usr/lib/petscdir';

/** Without the development package, Debian's petsc4py must be told where PETSc is. */
function debianPetsc() {
  if (!existsSync(DEBIAN_BUILDS)) return undefined;
  const builds = readdirSync(DEBIAN_BUILDS, { recursive: true });
  const real = builds.find((path) => /^petsc[\d.]+\/[^/]+-real$/.test(path));
  return real && join(DEBIAN_BUILDS, real);
}

const env = {
  PETSC_DIR: debianPetsc(),
  // For Open MPI in a small container.
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  OMPI_MCA_mpi_yield_when_idle: '1',
  OMPI_MCA_btl: 'self,vader',
  ...process.env,
};

const python = [process.env.PYTHON ?? '/usr/bin/python3', 'python3'].find(
  (name) => spawnSync(name, ['-c', 'import petsc4py'], { env }).status === 0,
);

export const lacksPetsc = !python || Boolean(spawnSync('mpiexec', ['--version']).error);
export const NEEDS_PETSC = 'Install petsc4py and mpiexec to check the PETSc export.';

/** Runs an exported folder's script on two ranks, and gives its report. */
export function solveOnTwoRanks(folder, ...options) {
  const args = ['-n', '2', python, join(folder, 'solve.py'), ...options];
  const { stdout, stderr } = spawnSync('mpiexec', args, {
    env,
    encoding: 'utf8',
    timeout: 100_000,
  });
  const line = /^\{.*/m.exec(stdout);
  if (!line) throw new Error(stdout + stderr);
  return JSON.parse(line[0]);
}
