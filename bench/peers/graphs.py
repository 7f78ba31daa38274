"""Dirichlet control on a graph, steady and in time, as an expert would write it in SciPy."""
import numpy as np
import scipy.sparse as sp
from common import serve, symmetric_lu
from scipy.sparse.linalg import LinearOperator, minres


def assemble(task):
    """P1 matrices with interior nodes first, then the free vertices, then the controls."""
    n, vertices, controls = task["intervals"], task["vertices"], task["controls"]
    edges = len(task["from"])
    interior = edges * (n - 1)
    is_control = np.zeros(vertices, bool)
    is_control[controls] = True
    node = np.empty(vertices, np.int32)
    node[np.concatenate([np.flatnonzero(~is_control), controls])] = interior + np.arange(vertices)

    chain = np.empty((edges, n + 1), np.int32)
    chain[:, 0], chain[:, -1] = node[task["from"]], node[task["to"]]
    chain[:, 1:-1] = np.arange(interior, dtype=np.int32).reshape(edges, n - 1)
    left, right = chain[:, :-1].ravel(), chain[:, 1:].ravel()
    h = np.repeat(task["length"] / n, n)
    size = interior + vertices
    every = np.arange(size, dtype=np.int32)
    rows, columns = np.concatenate([left, right, every]), np.concatenate([right, left, every])

    def matrix(diagonal, off):
        summed = np.bincount(left, diagonal, size) + np.bincount(right, diagonal, size)
        return sp.csr_matrix((np.concatenate([off, off, summed]), (rows, columns)), (size, size))

    c = task["reaction"]
    M, K = matrix(h / 3, h / 6), matrix(1 / h + c * h / 3, -1 / h + c * h / 6)
    target = np.ones(size)
    if "x" in task:
        s = np.linspace(0, 1, n + 1)
        x, y = (np.outer(task[c][task["from"]], 1 - s) + np.outer(task[c][task["to"]], s) for c in "xy")
        target[chain] = np.sin(3 * x) * np.cos(2 * y)
    return M, K, M @ np.full(size, task["source"]), target, size - len(controls)


def reduced(task, M, K, load, target, free):
    """One factorisation of K_FF, one solve a control, and the dense reduced Hessian."""
    lu = symmetric_lu(K[:free, :free])
    count = M.shape[0] - free
    Z = np.vstack([lu.solve(-K[:free, free:].toarray(order="F")), np.eye(count)])
    y = np.concatenate([lu.solve(load[:free]), np.zeros(count)])
    MZ = M @ Z
    u = np.linalg.solve(Z.T @ MZ + task["beta"] * np.eye(count), MZ.T @ (target - y))
    y += Z @ u
    return y, lu.solve((M @ (target - y))[:free]), 0


def paper_minres(task, M, K, load, target, free):
    """MINRES with P2, for as many iterations as Saddle Lab took: SciPy's stopping rule is laxer."""
    size = M.shape[0]
    M_FF, M_FD, B = M[:free, :free], M[:free, free:], K[:free]
    A = M + sp.diags(np.concatenate([np.zeros(free), np.full(size - free, task["beta"])]))
    system = sp.bmat([[A, B.T], [B, None]], format="csr")
    mass, stiffness = symmetric_lu(M_FF), symmetric_lu(K[:free, :free])
    D = A.diagonal()[free:] - M_FD.multiply(M_FD).T @ (1 / M_FF.diagonal())

    def precondition(r):
        schur = stiffness.solve(M_FF @ stiffness.solve(r[size:]))
        return np.concatenate([mass.solve(r[:free]), r[free:size] / D, schur])

    tolerance = {"tol" if "tol" in minres.__code__.co_varnames else "rtol": 0.0}
    steps = []
    x, _ = minres(system, np.concatenate([M @ target, load[:free]]), maxiter=task["iterations"],
                  M=LinearOperator(system.shape, precondition, dtype=float),
                  callback=lambda _: steps.append(1), **tolerance)
    return x[:size], x[size:], len(steps)


def stepping_cg(task, M, K, load, target, free):
    """CG on the controls to 1e-8, with one factorisation of M + tau K and time stepping inside."""
    steps, size = task["steps"], M.shape[0]
    tau = task["end"] / steps
    A = M + tau * K
    lu, A_FD, M_F = symmetric_lu(A[:free, :free]), A[:free, free:].tocsc(), M[:free]

    def forward(u, source):
        y = np.zeros((steps + 1, size))
        for k in range(steps):
            y[k + 1, :free] = lu.solve(M_F @ y[k] - A_FD @ u[k] + source)
            y[k + 1, free:] = u[k]
        return y[1:]

    def backward(misfit):
        p, gradient = np.zeros((steps + 1, size)), np.empty((steps, size - free))
        for k in reversed(range(steps)):
            pull = M @ (misfit[k] + p[k + 1])
            p[k, :free] = lu.solve(pull[:free])
            gradient[k] = pull[free:] - A_FD.T @ p[k, :free]
        return p[:-1], gradient

    u, source = np.zeros((steps, size - free)), tau * load[:free]
    r = backward(target - forward(u, source))[1]
    d, rho, iterations = r.copy(), np.vdot(r, r), 0
    goal = 1e-16 * rho
    while rho > goal:
        q = backward(forward(d, 0.0))[1] + task["beta"] * d
        alpha = rho / np.vdot(d, q)
        u += alpha * d
        r -= alpha * q
        rho, before = np.vdot(r, r), rho
        d, iterations = r + rho / before * d, iterations + 1
    y = forward(u, source)
    return y, backward(target - y)[0], iterations


def solve(task):
    M, K, load, target, free = assemble(task)
    method = stepping_cg if "steps" in task else paper_minres if task["method"] == "minres" else reduced
    y, _adjoint, iterations = method(task, M, K, load, target, free)

    def figures():
        gap, u = np.atleast_2d(y - target), np.atleast_2d(y)[:, free:]
        weight = task["end"] / task["steps"] if "steps" in task else 1
        return {"iterations": iterations, "controlMin": u.min(), "controlMax": u.max(),
                "objective": weight * (np.vdot(gap.T, M @ gap.T) + task["beta"] * np.vdot(u, u)) / 2}

    return figures


serve(lambda task: {key: np.array(value) if isinstance(value, list) else value for key, value in task.items()},
      solve)
