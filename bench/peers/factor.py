"""A grid's Laplacian: its factorisation with the ordering, by splu or CHOLMOD, or products with it."""
import numpy as np
import scipy.sparse as sp
from common import serve, symmetric_lu
from scipy.sparse._sparsetools import csr_matvec


def prepare(task):
    A = sp.csc_matrix((1, 1))
    for n in task["grid"]:
        A = sp.kronsum(A, sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n)), "csc")
    if task["method"] == "product":
        return multiply, A.T, np.ones(A.shape[0]), np.ones(A.shape[0]), task["count"]
    if task["method"] == "splu":
        return by_splu, A
    from cvxopt import cholmod, spmatrix
    lower = sp.tril(A).tocoo()
    return by_cholmod, spmatrix(lower.data.tolist(), lower.row.tolist(), lower.col.tolist()), cholmod


def multiply(A, x, out, count):
    """SciPy's compiled loop itself, which allocates nothing."""
    for _ in range(count):
        csr_matvec(*A.shape, A.indptr, A.indices, A.data, x, out)
    return dict


def by_splu(A):
    lu = symmetric_lu(A)
    return lambda: {"sum": lu.solve(np.ones(A.shape[0])).sum()}


def by_cholmod(A, cholmod):
    factor = cholmod.symbolic(A)
    cholmod.numeric(A, factor)

    def figures():
        from cvxopt import matrix
        x = matrix(1.0, (A.size[0], 1))
        cholmod.solve(factor, x)
        return {"sum": sum(x)}

    return figures


serve(prepare, lambda prepared: prepared[0](*prepared[1:]))
