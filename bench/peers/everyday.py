"""Inexact active sets around CG on the controls. Solves with K use CHOLMOD in the plane, and CG with BoomerAMG in a solid."""
import numpy as np
import scipy.sparse as sp
import simplices
from common import serve
from cvxopt import cholmod, matrix, spmatrix

TOLERANCE = 1e-8


def by_cholmod(K):
    lower = sp.tril(K).tocoo()
    A = spmatrix(lower.data, lower.row.astype(int), lower.col.astype(int))
    factor = cholmod.symbolic(A)
    cholmod.numeric(A, factor)

    def inverse(b):
        x = matrix(b)
        cholmod.solve(factor, x)
        return np.asarray(x)[:, 0]
    return inverse


def by_hypre(K, PETSc):
    A, ksp = PETSc.Mat().createAIJ(K.shape, csr=(K.indptr, K.indices, K.data)), PETSc.KSP().create()
    ksp.setOperators(A)
    ksp.setType("cg")
    ksp.getPC().setType("hypre")
    ksp.setTolerances(1e-9)
    ksp.setFromOptions()

    def inverse(b):
        x = A.createVecRight()
        ksp.solve(PETSc.Vec().createWithArray(b), x)
        return x.array.copy()
    return inverse


def times(A, steps):
    return (A @ steps.T).T


def active_sets(hessian, r, diagonal, lower, upper):
    u, side, size, goal = 0 * r, np.zeros(r.shape, int), np.vdot(r, r / diagonal), 1e-3
    while True:
        jump = np.where(side > 0, upper, np.where(side < 0, lower, u)) - u
        if jump.any():
            u, r = u + jump, r - hessian(jump)
        direction = z = (side == 0) * r / diagonal
        rho = np.vdot(r, z)
        while rho > goal**2 * size:
            image = hessian(direction)
            alpha = rho / np.vdot(direction, image)
            u, r = u + alpha * direction, r - alpha * image
            z = (side == 0) * r / diagonal
            rho, before = np.vdot(r, z), rho
            direction = z + rho / before * direction
        following = (u + r / diagonal > upper) * 1 - (u + r / diagonal < lower)
        settled = (following == side).all()
        if settled and goal == TOLERANCE:
            return u
        side, goal = following, TOLERANCE if settled else max(goal / 10, TOLERANCE)


def solve(problem):
    K, M, W, free = simplices.assemble(problem)
    control, beta, clock = problem["control"], problem["beta"], problem.get("time")
    on = np.flatnonzero(W.diagonal())
    C, N, free_mass = W[free][:, on], W[on][:, on], M[free][:, free]
    steps, tau = (clock["steps"], clock["end"] / clock["steps"]) if clock else (1, 1)
    operator = (K + M / tau * bool(clock))[free][:, free].tocsr()
    inverse = by_hypre(operator, problem["petsc"]) if problem["petsc"] else by_cholmod(operator)

    def march(loads):
        out = np.empty_like(loads)
        for k, load in enumerate(loads):
            out[k] = inverse(load + free_mass @ out[k - 1] / tau if k else np.ascontiguousarray(load))
        return out

    def back(loads):
        return times(C.T, march(loads[::-1])[::-1])

    def hessian(u):
        return beta * times(N, u) + back(times(free_mass, march(times(C, u))))

    target = np.array([simplices.target_at(problem["domain"][0], tau * (k + 1)) for k in range(steps)])
    bounds = control.get("lower", -np.inf), control.get("upper", np.inf)
    u = active_sets(hessian, back(times(M, target)[:, free]), beta * N.diagonal(), *bounds)
    gap = -target
    gap[:, free] += march(times(C, u))
    objective = tau * (np.vdot(gap, times(M, gap)) + beta * np.vdot(u, times(N, u))) / 2
    return lambda: {"objective": objective}


def prepare(problem):
    is_solid = len(problem["domain"]["points"][0]) == 3
    return {**simplices.prepare(problem), "petsc": is_solid and simplices.import_petsc()}


serve(prepare, solve)
