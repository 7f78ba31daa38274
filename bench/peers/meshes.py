"""Distributed Poisson control in SciPy, as one complex equation (K + i s M) z = i s M target."""
import numpy as np
import scipy.sparse as sp
from scipy.fft import dstn, idstn
from common import serve, symmetric_lu


def on_box(cells):
    """Q1 matrices as Kronecker products."""
    M, K, inside, axes = sp.eye(1), sp.csr_matrix((1, 1)), np.ones(1, bool), []
    for n in cells:
        ends = np.r_[1.0, np.full(n - 1, 2.0), 1.0]
        m = sp.diags([1, 2 * ends, 1], [-1, 0, 1], (n + 1, n + 1)) / (6 * n)
        k = sp.diags([-1, ends, -1], [-1, 0, 1], (n + 1, n + 1)) * n
        K, M = sp.kron(m, K, "csr") + sp.kron(k, M, "csr"), sp.kron(m, M, "csr")
        inside = np.outer(ends == 2, inside).ravel()
        axes.insert(0, np.linspace(0, 1, n + 1))
    *_, y, x = (grid.ravel() for grid in np.meshgrid(*axes, indexing="ij"))
    return M, K, inside, x, y


def on_triangles(points, cells, fixed):
    sides = points[cells[:, [2, 0, 1]]] - points[cells[:, [1, 2, 0]]]
    area = np.abs(sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]) / 2
    both = (sides @ sides.transpose(0, 2, 1) / (4 * area[:, None, None])
            + 1j * area[:, None, None] * (1 + np.eye(3)) / 12)
    A = sp.csr_matrix((both.ravel(), (np.repeat(cells, 3, 1).ravel(), np.tile(cells, 3).ravel())))
    inside = np.ones(len(points), bool)
    inside[fixed] = False
    return A.imag, A.real, inside, points[:, 0], points[:, 1]


def cocg(apply, precondition, b):
    x, r = np.zeros_like(b), b.copy()
    p = precondition(r)
    rho, goal = r @ p, 1e-8 * np.linalg.norm(b)
    while np.linalg.norm(r) > goal:
        q = apply(p)
        alpha = rho / (p @ q)
        x += alpha * p
        r -= alpha * q
        z = precondition(r)
        rho, before = r @ z, rho
        p = z + rho / before * p
    return x


def by_complex_factor(A, b):
    return symmetric_lu(A).solve(b)


def by_real_factor(A, b):
    """COCG with a factor of K + s M, which is the matching preconditioner's."""
    lu = symmetric_lu(A.real + A.imag)
    return cocg(A.dot, lambda r: np.ascontiguousarray(lu.solve(r.view(float).reshape(-1, 2))).view(complex).ravel(), b)


def by_diagonal(A, b):
    weights = 1 / A.diagonal()
    return cocg(A.dot, lambda r: weights * r, b)


METHODS = {"complex splu": by_complex_factor, "splu and COCG": by_real_factor, "Jacobi COCG": by_diagonal}


def wanted_at(x, y):
    return ((x < 0.5) & (y < 0.5)) + np.sin(2 * np.pi * x * y)


def by_sine_transform(cells, beta):
    """For a Q1 box held on all sides only. No matrix is formed."""
    def mass(field):
        for axis, n in enumerate(cells[::-1]):
            given = np.moveaxis(field, axis, 0)
            out = 4 * given
            out[[0, -1]] /= 2
            out[1:] += given[:-1]
            out[:-1] += given[1:]
            field = np.moveaxis(out / (6 * n), 0, axis)
        return field

    *_, y, x = np.meshgrid(*(np.linspace(0, 1, n + 1) for n in cells[::-1]), indexing="ij")
    target, s, k, m = wanted_at(x, y), beta ** -0.5, 0, 1
    for n in cells[::-1]:
        bending = 4 * np.sin(np.pi * np.arange(1, n) / (2 * n)) ** 2
        own = (1 - bending / 6) / n
        k, m = np.multiply.outer(k, own) + np.multiply.outer(m, n * bending), np.multiply.outer(m, own)
    inside = (slice(1, -1),) * len(cells)
    z = np.zeros(target.shape, complex)
    z[inside] = idstn(1j * s * dstn(mass(target)[inside], 1) / (k + 1j * s * m), 1)
    return figures(z.real - target, s * z.imag, beta, mass)


def figures(gap, u, beta, mass):
    return lambda: {"objective": (np.vdot(gap, mass(gap)) + beta * np.vdot(u, mass(u))) / 2,
                    "controlMin": u.min(), "controlMax": u.max()}


def solve(task):
    if task["method"] == "sine transform":
        return by_sine_transform(task["box"], task["beta"])
    M, K, inside, x, y = on_box(task["box"]) if "box" in task else on_triangles(*task["mesh"])
    target = wanted_at(x, y)
    s = task["beta"] ** -0.5
    z = np.zeros(len(x), complex)
    z[inside] = METHODS[task["method"]]((K + 1j * s * M).tocsr()[inside][:, inside], 1j * s * (M @ target)[inside])
    return figures(z.real - target, s * z.imag, task["beta"], M.dot)


def prepare(task):
    if "points" in task:
        task["mesh"] = (np.array(task["points"]).reshape(-1, 3)[:, :2].copy(),
                        np.array(task["cells"], np.int32).reshape(-1, 3), np.array(task["fixed"]))
    return task


serve(prepare, solve)
