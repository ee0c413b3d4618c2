"""The peers of `bench search`. Takes the data's folder, a thread count, a job and its words."""

import os
import sys
import time

folder, threads, job, *words = sys.argv[1:]
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = threads
os.chdir(folder)

import numpy as np  # Reads the variables as it loads.


def seconds(call, times: int = 3) -> float:
    laps = []
    for _ in range(times):
        start = time.perf_counter()
        call()
        laps.append(time.perf_counter() - start)
    return min(laps)


def make() -> None:
    if os.path.exists("queries.npy"):
        return
    random = np.random.default_rng(1)
    rotation = np.linalg.qr(random.standard_normal((2000, 2000)))[0].astype("f4")
    for name, power in (("slow", 0.5), ("fast", 1.5)):
        scales = np.arange(1, 2001, dtype="f4") ** -power
        a = (random.standard_normal((10_000, 2000), dtype="f4") * scales) @ rotation
        exact = a.astype("f8")
        np.save(name, a)
        np.save(name + "-values", np.sqrt(np.linalg.eigvalsh(exact.T @ exact)[:-101:-1]))
    np.save("rows", random.standard_normal((100_000, 384), dtype="f4"))
    np.save("queries", random.standard_normal((500, 384), dtype="f4"))


def randomized(a: np.ndarray, k: int, extra: int, iterations: int) -> np.ndarray:
    from sklearn.utils.extmath import randomized_svd

    return randomized_svd(
        a, k, n_oversamples=extra, n_iter=iterations, flip_sign=False, random_state=1
    )[1]


def tune(name: str, k: str, error: str) -> None:
    """Prints the oversampling and the iterations that reach the error soonest."""
    a, truth = np.load(name + ".npy"), np.load(name + "-values.npy")[: int(k)]
    timed = []
    for extra in (2 * int(k), int(k), int(k) // 2):
        iterations = timed[-1][2] if timed else 0
        while np.abs(randomized(a, int(k), extra, iterations) / truth - 1).max() > float(error):
            iterations += 1
        timed.append((seconds(lambda: randomized(a, int(k), extra, iterations), 1), extra, iterations))
    print(*min(timed)[1:])


def svd(name: str, k: str, settings: str) -> None:
    a = np.load(name + ".npy")
    print(seconds(lambda: randomized(a, int(k), *map(int, settings.split()))))


def nearest(measure: str, count: str, tenth: str) -> None:
    """Takes our tenth answer to the first query, to check it."""
    import faiss

    rows, queries = np.load("rows.npy"), np.load("queries.npy")[: int(count)]
    index = (faiss.IndexFlatIP if measure == "product" else faiss.IndexFlatL2)(rows.shape[1])
    index.add(rows)
    assert index.search(queries[:1], 10)[1][0, 9] == int(tenth)
    laps = []
    # FAISS has loops for few queries and BLAS for many; it gets the better.
    for threshold in (0, 1 << 30) if len(queries) < 100 else (0,):
        faiss.cvar.distance_compute_blas_threshold = threshold
        laps.append(seconds(lambda: index.search(queries, 10)))
    print(min(laps))


{"make": make, "tune": tune, "svd": svd, "nearest": nearest}[job](*words)
