"""PETSc's MINRES on the whole system, with Chebyshev steps for the mass matrices and one BoomerAMG cycle for each solve with
K + M / sqrt(beta), or on the boundary K + sqrt(h / beta) N. Bounds add inexact active sets around that."""
import numpy as np
import scipy.sparse as sp
import simplices
from common import serve

PETSc = simplices.import_petsc()
TOLERANCE = 1e-8
MASS_STEPS = 4


def as_petsc(A):
    A = A.tocsr()
    A.sort_indices()
    return PETSc.Mat().createAIJ(A.shape, csr=(A.indptr, A.indices, A.data))


def inner_solver(A, is_mass):
    ksp = PETSc.KSP().create()
    ksp.setOperators(as_petsc(A))
    ksp.setType("chebyshev" if is_mass else "preonly")
    ksp.getPC().setType("jacobi" if is_mass else "hypre")
    if is_mass:
        PETSc.Options()["mass_ksp_chebyshev_eigenvalues"] = "0.5,2.5"
        ksp.setOptionsPrefix("mass_")
        ksp.setNormType(PETSc.KSP.NormType.NONE)
        ksp.setTolerances(max_it=MASS_STEPS)
    ksp.setFromOptions()

    def inverse(b, x):
        ksp.solve(PETSc.Vec().createWithArray(b), PETSc.Vec().createWithArray(x))
        return x
    return inverse


class Matching:
    def __init__(self, M, N, L):
        self.M, self.ends = M, [M.shape[0], M.shape[0] + N.shape[0]]
        self.solvers = inner_solver(M, True), inner_solver(N, True), inner_solver(L, False)

    def apply(self, _, r, z):
        loads, answers = np.split(r.array_r.copy(), self.ends), np.split(z.array, self.ends)
        of_state, of_control, of_operator = self.solvers
        of_state(loads[0], answers[0])
        of_control(loads[1], answers[1])
        of_operator(self.M @ of_operator(loads[2], answers[2]), answers[2])


def minres(A, preconditioner, b, x, goal):
    ksp = PETSc.KSP().create()
    ksp.setOperators(as_petsc(A))
    ksp.setType("minres")
    ksp.getPC().setType("python")
    ksp.getPC().setPythonContext(preconditioner)
    ksp.setInitialGuessNonzero(True)
    ksp.setTolerances(goal, max_it=2000)
    ksp.solve(PETSc.Vec().createWithArray(b), PETSc.Vec().createWithArray(x))
    return x


def solve(problem):
    K, M, W, free = simplices.assemble(problem)
    points, control, beta = problem["domain"][0], problem["control"], problem["beta"]
    on = np.flatnonzero(W.diagonal())
    C, N, K, free_mass = W[free][:, on], beta * W[on][:, on], K[free][:, free], M[free][:, free]
    depth = 1 if W is M else 1 / (len(points) ** (1 / 3) - 1)
    lower, upper = control.get("lower", -np.inf), control.get("upper", np.inf)
    target = simplices.target_at(points)
    y, u, p, side = np.zeros(len(free)), np.zeros(len(on)), np.zeros(len(free)), np.zeros(len(on), int)
    goal = 1e-3 if "lower" in control else TOLERANCE
    while True:
        inactive = side == 0
        held = np.where(side > 0, upper, np.where(side < 0, lower, 0))
        marked = sp.diags(np.isin(free, on[inactive]) * 1.0)
        L = K + np.sqrt(depth / beta) * (marked @ W[free][:, free] @ marked)
        own_mass, own_coupling = N[inactive][:, inactive], C[:, inactive]
        A = sp.bmat([[free_mass, None, K], [None, own_mass, -own_coupling.T], [K, -own_coupling, None]])
        b = np.r_[(M @ target)[free], -(N @ held)[inactive], C @ held]
        x = minres(A, Matching(free_mass, own_mass, L), b, np.r_[y, u[inactive], p], goal)
        u = held.astype(float)
        y, u[inactive], p = np.split(x, [len(free), -len(free)])
        trial = u + (C.T @ p - N @ u) / N.diagonal()
        following = (trial > upper) * 1 - (trial < lower)
        settled = (following == side).all()
        if settled and goal == TOLERANCE:
            break
        side, goal = following, TOLERANCE if settled else max(goal / 10, TOLERANCE)
    gap = -target
    gap[free] += y
    objective = (gap @ (M @ gap) + u @ (N @ u)) / 2
    return lambda: {"objective": objective}


serve(simplices.prepare, solve)
