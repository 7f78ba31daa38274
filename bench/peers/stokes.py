"""Stokes control on the unit square with walls all round, as one complex Taylor-Hood system solved by splu."""
import numpy as np
import scipy.sparse as sp
from common import serve, symmetric_lu

# A six-point rule of degree 4, in barycentric coordinates.
RULE = [(0.223381589678011, 0.445948490915965), (0.109951743655322, 0.091576213509771)]
SIDES = [(0, 1), (1, 2), (2, 0)]


def local_matrices(corners):
    """The mass, stiffness and the two divergence matrices of one triangle."""
    affine = np.column_stack([np.ones(3), corners])
    slopes, area = np.linalg.inv(affine)[1:].T, abs(np.linalg.det(affine)) / 2
    mass, stiffness, divergence = np.zeros((6, 6)), np.zeros((6, 6)), np.zeros((2, 3, 6))
    for weight, a in RULE:
        for turn in range(3):
            at = np.roll([1 - 2 * a, a, a], turn)
            values = np.array([*(at * (2 * at - 1)), *(4 * at[i] * at[j] for i, j in SIDES)])
            gradients = np.array([*((4 * at - 1)[:, None] * slopes),
                                  *(4 * (at[i] * slopes[j] + at[j] * slopes[i]) for i, j in SIDES)])
            mass += weight * area * np.outer(values, values)
            stiffness += weight * area * gradients @ gradients.T
            divergence -= weight * area * at[None, :, None] * gradients.T[:, None, :]
    return mass, stiffness, divergence


def scatter(local, rows, columns, shape):
    places = np.repeat(rows, columns.shape[1], 1).ravel(), np.tile(columns, rows.shape[1]).ravel()
    return sp.csr_matrix((np.tile(local.ravel(), len(rows)), places), shape)


def assemble(cells):
    side = 2 * cells + 1
    origins = np.indices((cells, cells)).reshape(2, -1).T[:, None, :]
    parts = []
    for corners in np.array([[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)]]):
        doubled = np.array([*(2 * corners), *(corners[i] + corners[j] for i, j in SIDES)])
        quadratic, linear = (2 * origins + doubled) @ [1, side], (origins + corners) @ [1, cells + 1]
        mass, stiffness, divergence = local_matrices(corners / cells)
        parts.append([scatter(local, quadratic, quadratic, (side**2,) * 2) for local in (mass, stiffness)]
                     + [scatter(local, linear, quadratic, ((cells + 1) ** 2, side**2)) for local in divergence])
    return [a + b for a, b in zip(*parts)]


def solve(problem):
    cells, beta = problem["domain"]["cells"][0], problem["beta"]
    M, A, Bx, By = assemble(cells)
    y, x = np.indices((2 * cells + 1,) * 2).reshape(2, -1) / (2 * cells)
    free = np.flatnonzero((x > 0) & (x < 1) & (y > 0) & (y < 1))
    target = np.array([np.sin(2 * np.pi * x) * np.sin(np.pi * y) + x * y, x * y])
    shifted = (A + 1j * M / np.sqrt(beta))[free][:, free]
    B = sp.hstack([Bx[1:, free], By[1:, free]])
    system = sp.bmat([[sp.block_diag([shifted] * 2), B.T], [B, None]], "csc")
    load = np.concatenate([*(1j * (M @ part)[free] / np.sqrt(beta) for part in target), np.zeros(B.shape[0])])
    z = np.zeros(target.shape, complex)
    z[:, free] = symmetric_lu(system).solve(load)[:2 * len(free)].reshape(2, -1)
    # The real part is the velocity, and the imaginary part the control times sqrt(beta).
    objective = sum(part @ (M @ part) for part in [*(z.real - target), *z.imag]) / 2
    return lambda: {"objective": objective}


serve(lambda task: task, solve)
