"""Steady Dirichlet control on a graph by our own algorithm, exact condensation, with all edges swept at once."""
import numpy as np
import scipy.sparse as sp
from common import serve, symmetric_lu


def solve(task):
    n, vertices, controls, reaction = task["intervals"], task["vertices"], task["controls"], task["reaction"]
    a, b, h = task["from"], task["to"], task["length"] / n

    # An array holds a value for each node of each edge. This is the factor of the edges' interiors.
    diagonal, off = 1 / h + reaction * h / 3, reaction * h / 6 - 1 / h
    pivots = np.empty((n + 1, len(h)))
    pivots[1] = 1 / (2 * diagonal)
    for i in range(2, n):
        pivots[i] = 1 / (2 * diagonal - off * off * pivots[i - 1])
    low = off * pivots[1:n]

    def interior(r):
        x = r.copy()
        x[0] = x[n] = 0
        for i in range(2, n):
            x[i] -= low[i - 2] * x[i - 1]
        x[1:n] *= pivots[1:n]
        for i in range(n - 2, 0, -1):
            x[i] -= low[i - 1] * x[i + 1]
        return x

    def mass(y):
        out = 4 * y
        out[0] /= 2
        out[n] /= 2
        out[1:] += y[:-1]
        out[:-1] += y[1:]
        out *= h / 6
        return out

    # The solutions of the homogeneous equation that are 1 at one end of an edge.
    right = np.zeros_like(pivots)
    right[n], right[1:n] = 1, np.cumprod(-low[::-1], 0)[::-1]
    left = right[::-1]

    def dot(v, w):
        return np.einsum("ij,ij->j", v, w)

    def on_vertices(r):
        return np.bincount(a, dot(left, r), vertices) + np.bincount(b, dot(right, r), vertices)

    def blocks(own, shared):
        places = np.r_[a, b, a, b], np.r_[a, b, b, a]
        return sp.csc_matrix((np.r_[own, own, shared, shared], places), (vertices, vertices))

    weighted = mass(right)
    K = blocks(diagonal + off * right[n - 1], off * right[1])
    M = blocks(dot(right, weighted), dot(left, weighted))
    s = np.linspace(0, 1, n + 1)[:, None]
    x, y = (task[axis][a] + s * (task[axis][b] - task[axis][a]) for axis in "xy")
    target = np.sin(3 * x) * np.cos(2 * y)
    f = mass(np.full_like(pivots, task["source"]))

    free = np.setdiff1d(np.arange(vertices), controls)
    w, lu = interior(f), symmetric_lu(K[free][:, free])
    Z, state, adjoint = np.zeros((vertices, len(controls))), np.zeros(vertices), np.zeros(vertices)
    Z[free], Z[controls] = lu.solve(-K[free][:, controls].toarray()), np.eye(len(controls))
    state[free] = lu.solve(on_vertices(f)[free])
    hessian = Z.T @ (M @ Z) + task["beta"] * np.eye(len(controls))
    u = np.linalg.solve(hessian, Z.T @ (on_vertices(mass(target - w)) - M @ state))
    state += Z @ u
    gap = target - (w + left * state[a] + right * state[b])
    r = mass(gap)
    adjoint[free] = lu.solve(on_vertices(r)[free])
    _whole_adjoint = interior(r) + left * adjoint[a] + right * adjoint[b]
    objective = (np.vdot(gap, r) + task["beta"] * u @ u) / 2
    return lambda: {"objective": objective, "controlMin": u.min(), "controlMax": u.max()}


def prepare(task):
    """This peer is quick enough for a first call's overheads to count, so it is warmed up if we are."""
    task = {key: np.array(value) if isinstance(value, list) else value for key, value in task.items()}
    for _ in range(task.get("warmUps", 3)):
        solve(task)
    return task


serve(prepare, solve)
