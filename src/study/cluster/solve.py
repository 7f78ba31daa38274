"""Solves the optimality system that Saddle Lab exported to this folder, and writes answer.dat.

    mpiexec -n 4 python3 solve.py [PETSc options]
    saddle-lab load problem.json answer.dat

The unknowns are the state, the free controls and the adjoint. MINRES is preconditioned by
diag(cost, L inv(W) L'). Options with the prefix -inner_ reach the solver for L (MUMPS, or for
instance -inner_pc_type gamg), and those with -cost_ the one for the mass matrices (Chebyshev).
"""
import json
import math
import sys
from pathlib import Path

import petsc4py

petsc4py.init(sys.argv)
from petsc4py import PETSc  # noqa: E402

FOLDER = Path(__file__).resolve().parent
LAYOUT = json.loads((FOLDER / "layout.json").read_text())
MOST_ROUNDS = 6
# `saddle-lab load` knows terms that the export leaves out, and may be stricter. So we aim this much lower.
MARGIN = 1e-3
DEFAULTS = {
    "ksp_type": "minres",
    "cost_ksp_type": "chebyshev",
    "cost_ksp_chebyshev_eigenvalues": "{},{}".format(*LAYOUT["massSpectrum"]),
    "cost_ksp_max_it": LAYOUT["chebyshevSteps"],
    "cost_ksp_norm_type": "none",
    "cost_pc_type": "jacobi",
    "inner_ksp_type": "preonly",
    "inner_pc_type": "lu",
}


def load(kind, name, block_size=None):
    loaded = kind().create()
    if block_size:
        loaded.setBlockSize(block_size)
    return loaded.load(PETSc.Viewer().createBinary(str(FOLDER / name), "r"))


def solver(matrix, prefix=None):
    ksp = PETSc.KSP().create()
    ksp.setOptionsPrefix(prefix)
    ksp.setOperators(matrix)
    ksp.setFromOptions()
    return ksp


def solver_in_time(L):
    """L is block triangular in time, so one sweep over the steps solves with it, or with L'."""
    if LAYOUT["steps"] == 1:
        return solver(L, "inner_")
    ksp = solver(L, "sweep_")
    ksp.setType("preonly")
    ksp.pc.setType("fieldsplit")
    ksp.pc.setFieldSplitType(PETSc.PC.CompositeType.MULTIPLICATIVE)
    ksp.setUp()
    for step in ksp.pc.getFieldSplitSubKSP():
        step.setOptionsPrefix("inner_")
        step.setFromOptions()
    return ksp


class Part:
    """A stretch of the system's rows, spread over all ranks as the matrix of that block is."""

    def __init__(self, matrix, first_row, whole):
        self.given, self.result = matrix.createVecs()
        start, end = self.given.getOwnershipRange()
        rows = PETSc.IS().createStride(end - start, first_row + start, 1)
        self.scatter = PETSc.Scatter().create(whole, rows, self.given, None)

    def apply(self, solve, r, out):
        self.scatter.scatter(r, self.given)
        solve(self.given, self.result)
        self.scatter.scatter(self.result, out, mode=PETSc.ScatterMode.REVERSE)


class BlockPreconditioner:
    def __init__(self, whole):
        cost = load(PETSc.Mat, "cost.dat")
        L, self.W = (load(PETSc.Mat, name, LAYOUT["steps"]) for name in ("L.dat", "W.dat"))
        self.cost, self.L = solver(cost, "cost_"), solver_in_time(L)
        self.primal = Part(cost, 0, whole)
        self.adjoint = Part(L, LAYOUT["state"] + LAYOUT["controls"], whole)

    def solve_schur(self, r, out):
        self.L.solve(r, out)
        self.W.mult(out, r)
        self.L.solveTranspose(r, out)

    def apply(self, pc, r, out):
        self.primal.apply(self.cost.solve, r, out)
        self.adjoint.apply(self.solve_schur, r, out)


def relative_residual(A, b, x):
    """The largest residual of the three blocks of rows, each over the terms of that block alone."""
    ends = [0, LAYOUT["state"], LAYOUT["state"] + LAYOUT["controls"], b.getSize()]
    first, last = b.getOwnershipRange()

    def block_of(vector, k):
        part = vector.duplicate()
        part.zeroEntries()
        start, end = (min(max(row, first), last) - first for row in ends[k : k + 2])
        part.array[start:end] = vector.array_r[start:end]
        return part

    terms = [b] + [A * block_of(x, k) for k in range(3)]
    residual = b - terms[1] - terms[2] - terms[3]
    scales = [sum(block_of(term, k).norm() for term in terms) for k in range(3)]
    scales[1] += LAYOUT["controlWeight"] * block_of(terms[2], 1).norm()
    return max(block_of(residual, k).norm() / (scales[k] or 1) for k in range(3))


def main():
    options = PETSc.Options()
    for name, value in DEFAULTS.items():
        if name not in options:
            options[name] = value
    A, b = load(PETSc.Mat, "system.dat"), load(PETSc.Vec, "rhs.dat")
    ksp = solver(A)
    if "pc_type" not in options:
        ksp.pc.setType("python")
        ksp.pc.setPythonContext(BlockPreconditioner(b))

    # MINRES measures in the preconditioner's norm, so it is run again on the true residual.
    x, correction, r = b.duplicate(), b.duplicate(), b.copy()
    x.zeroEntries()
    goal = LAYOUT["tolerance"]
    residual, iterations = relative_residual(A, b, x), 0
    for _ in range(MOST_ROUNDS):
        if residual <= MARGIN * goal:
            break
        if "ksp_rtol" not in options:
            ksp.setTolerances(rtol=max(0.1 * MARGIN * goal / residual, 1e-12))
        ksp.solve(r, correction)
        iterations += ksp.getIterationNumber()
        x.axpy(1, correction)
        A.mult(x, r)
        r.aypx(-1, b)
        before, residual = residual, relative_residual(A, b, x)
        if not residual < before / 2:
            break

    if not math.isfinite(residual):
        PETSc.Sys.Print("The solve broke down, and wrote no answer; -ksp_converged_reason tells why.")
        return 1
    x.view(PETSc.Viewer().createBinary(str(FOLDER / "answer.dat"), "w"))
    report = {"converged": residual <= goal, "residual": residual, "iterations": iterations}
    PETSc.Sys.Print(json.dumps({**report, "ranks": PETSc.COMM_WORLD.size}))
    return 0 if report["converged"] else 1


if __name__ == "__main__":
    sys.exit(main())
