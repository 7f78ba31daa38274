"""What the SciPy peers share. Each reads a task as JSON, and prints its answer with its time."""
import json
import resource
import sys
import time

from scipy.sparse.linalg import splu


def symmetric_lu(matrix):
    return splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0,
                options={"SymmetricMode": True})


def peak_megabytes():
    """getrusage would count the parent's memory at the time of the fork."""
    try:
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def serve(prepare, solve):
    """Only `solve` is timed. It returns a function that gives the figures to be compared."""
    task = prepare(json.load(sys.stdin))
    started = time.perf_counter()
    figures = solve(task)
    seconds = time.perf_counter() - started
    print(json.dumps({"seconds": seconds, **figures(), "megabytes": peak_megabytes()}))
