"""The matrices of the everyday problems on a listed mesh of triangles or tetrahedra, as an expert would script them."""
import glob
import math
import sys

import numpy as np
import scipy.sparse as sp


def prepare(problem):
    domain = problem["domain"]
    facets = {name: np.array(nodes) for name, nodes in domain["boundaries"].items()}
    return {**problem, "domain": (np.array(domain["points"], float), np.array(domain["cells"]), facets)}


def import_petsc():
    sys.path.extend(glob.glob("/usr/lib/petscdir/petsc3*/*real/lib/python3/dist-packages"))
    from petsc4py import PETSc
    for key, value in dict(strong_threshold=0.5, coarsen_type="HMIS", interp_type="ext+i", P_max=4).items():
        PETSc.Options()[f"pc_hypre_boomeramg_{key}"] = value
    return PETSc


def target_at(points, scale=1):
    x, y = points[:, 0], points[:, 1]
    return scale * (np.sin(2 * np.pi * x) * np.sin(np.pi * y) + x * y)


def scatter(cells, local, size):
    corners = cells.shape[1]
    places = np.repeat(cells, corners, 1).ravel(), np.tile(cells, corners).ravel()
    return sp.csr_matrix((local.ravel(), places), shape=(size, size))


def simplex_mass(points, cells):
    sides, corners = points[cells[:, 1:]] - points[cells[:, :1]], cells.shape[1]
    volume = np.sqrt(np.linalg.det(sides @ sides.transpose(0, 2, 1))) / math.factorial(corners - 1)
    return volume, volume[:, None, None] * (1 + np.eye(corners)) / (corners * (corners + 1)), sides


def assemble(problem):
    """K, M, the mass matrix of the control's place, and the free nodes."""
    points, cells, facets = problem["domain"]
    size, control = len(points), problem["control"]
    volume, mass, sides = simplex_mass(points, cells)
    gradients = np.linalg.inv(sides).transpose(0, 2, 1)
    gradients = np.concatenate([-gradients.sum(1, keepdims=True), gradients], 1)
    # One complex matrix holds both, so the entries are sorted once.
    both = scatter(cells, volume[:, None, None] * (gradients @ gradients.transpose(0, 2, 1)) + 1j * mass, size)
    K, M = both.real.tocsr(), both.imag.tocsr()

    def named(on):
        return np.concatenate([facets[name] for name in (facets if on == "all" else on)])

    free = np.setdiff1d(np.arange(size), named(problem["boundary"][0]["on"]))
    if control["kind"] == "distributed":
        return K, M, M, free
    return K, M, scatter(named(control["on"]), simplex_mass(points, named(control["on"]))[1], size), free
