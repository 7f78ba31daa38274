"""The factorisation of a grid's Laplacian, with its ordering: by SciPy's splu, or by CHOLMOD."""
import numpy as np
import scipy.sparse as sp
from common import serve, symmetric_lu


def prepare(task):
    A = sp.csc_matrix((1, 1))
    for n in task["grid"]:
        A = sp.kronsum(A, sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n)), "csc")
    if task["method"] == "splu":
        return A, None
    from cvxopt import cholmod, spmatrix
    lower = sp.tril(A).tocoo()
    return spmatrix(lower.data.tolist(), lower.row.tolist(), lower.col.tolist()), cholmod


def solve(prepared):
    A, cholmod = prepared
    if not cholmod:
        lu = symmetric_lu(A)
        return lambda: {"sum": lu.solve(np.ones(A.shape[0])).sum()}
    factor = cholmod.symbolic(A)
    cholmod.numeric(A, factor)

    def figures():
        from cvxopt import matrix
        x = matrix(1.0, (A.size[0], 1))
        cholmod.solve(factor, x)
        return {"sum": sum(x)}

    return figures


serve(prepare, solve)
