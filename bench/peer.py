"""The SciPy peer: steady Dirichlet control on a graph, as an expert would write it.

Reads a task as JSON, and prints its answer with the time from the loaded graph to the full fields.
"""
import json
import resource
import sys
import time

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, minres, splu


def symmetric_lu(matrix):
    return splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0,
                options={"SymmetricMode": True})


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
    target = np.full(size, float(task["target"]))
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


def peak_kilobytes():
    """getrusage would count the parent's memory at the time of the fork."""
    try:
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def run(task):
    for key in ("from", "to", "length", "controls"):
        task[key] = np.array(task[key])
    started = time.perf_counter()
    M, K, load, target, free = assemble(task)
    method = paper_minres if task["method"] == "minres" else reduced
    y, _adjoint, iterations = method(task, M, K, load, target, free)
    seconds = time.perf_counter() - started
    gap, u = y - target, y[free:]
    return {"seconds": seconds, "iterations": iterations, "controls": u.tolist(),
            "objective": (gap @ (M @ gap) + task["beta"] * u @ u) / 2,
            "megabytes": peak_kilobytes() / 1024}


print(json.dumps(run(json.load(sys.stdin))))
