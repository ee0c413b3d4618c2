"""Makes the data of `bench glm`, and times glum and LIBLINEAR. Takes a folder, a job and the threads."""

import os
import sys
import time
import warnings
from pathlib import Path

folder, job, threads = Path(sys.argv[1]), sys.argv[2], sys.argv[3]
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = threads
folder.mkdir(parents=True, exist_ok=True)
os.chdir(folder)
warnings.simplefilter("ignore")

import numpy as np  # Reads the variables as it loads.

LEVELS = (5, 8, 12, 20, 22, 40, 60, 130)
NUMBERS = 3
random = np.random.default_rng(1)


def save(**arrays: np.ndarray) -> None:
    for name, values in arrays.items():
        np.save(name, values.astype("f8"))


def save_targets(margins: np.ndarray) -> None:
    margins = 3 * (margins - margins.mean()) / margins.std()
    noise = random.logistic(size=len(margins))
    save(gaussian=margins + noise, binomial=margins + noise > 0)


def make_dense() -> None:
    """Any two columns have a correlation of 0.3, and 50 of them matter."""
    a = random.standard_normal((1000, 10_000)) * 0.7**0.5 + random.standard_normal((1000, 1)) * 0.3**0.5
    save_targets(a[:, :50] @ np.resize([1.0, -1.0], 50))
    save(values=a)


def make_text() -> None:
    """Each row has 60 distinct words of 50,000, by Zipf's law, weighted by idf."""
    chances = np.cumsum(1 / np.arange(10, 50_010))
    drawn = np.searchsorted(chances, random.uniform(0, chances[-1], (20_000, 120)))
    columns = np.array([sorted(list(dict.fromkeys(row))[:60]) for row in drawn.tolist()])
    values = np.log(20_000 / np.bincount(columns.ravel()).clip(1))[columns]
    values /= np.linalg.norm(values, axis=1, keepdims=True)
    planted = random.standard_normal(50_000) * (random.uniform(size=50_000) < 0.05)
    save_targets((values * planted[columns]).sum(axis=1))
    save(columns=columns, values=values)


def make_claims() -> None:
    """A million policies, with three numbers and eight uneven categories."""
    n = 1_000_000
    starts = NUMBERS + np.cumsum((0,) + LEVELS[:-1])
    codes = [start + (size * random.uniform(size=n) ** 2).astype(int) for start, size in zip(starts, LEVELS)]
    columns = np.column_stack([np.full(n, j) for j in range(NUMBERS)] + codes)
    values = np.column_stack([random.standard_normal((n, NUMBERS)), np.ones((n, len(LEVELS)))])
    exposure = random.uniform(0.1, 1, n)
    planted = 0.2 * random.standard_normal(NUMBERS + sum(LEVELS))
    counts = random.poisson(exposure * np.exp((values * planted[columns]).sum(axis=1) - 2))
    save(poisson=counts, tweedie=random.gamma(counts), exposure=exposure, columns=columns, values=values)


def glum() -> None:
    """Its loosest tolerance that comes within 1e-3 of its own best coefficients, which ours must too."""
    import pandas as pd
    import tabmat
    from glum import GeneralizedLinearRegressor, TweedieDistribution

    values, columns = np.load("values.npy"), np.load("columns.npy").astype(int)
    parts = [tabmat.DenseMatrix(np.asfortranarray(values[:, :NUMBERS]))]
    parts += [tabmat.CategoricalMatrix(pd.Categorical(column)) for column in columns.T[NUMBERS:]]
    table, y, offset = tabmat.SplitMatrix(parts), np.load(job + ".npy"), np.log(np.load("exposure.npy"))
    family = "poisson" if job == "poisson" else TweedieDistribution(1.5)

    def fit(tolerance: float) -> tuple[float, np.ndarray]:
        start = time.perf_counter()
        model = GeneralizedLinearRegressor(family=family, link="log", alpha=1e-4, l1_ratio=0, gradient_tol=tolerance)
        model.fit(table, y, offset=offset)
        return time.perf_counter() - start, model.coef_

    best = fit(1e-9)[1]
    error = lambda x: np.linalg.norm(x - best) / np.linalg.norm(best)
    assert error(np.loadtxt("ours.txt")) <= 1e-3
    tolerance = next(t for t in (1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-9) if error(fit(t)[1]) <= 1e-3)
    print(min(fit(tolerance)[0] for _ in range(2)), f"glum, tolerance {tolerance:.0e}")


def liblinear() -> None:
    """It has no warm start, so every tenth lambda stands for ten. Its gap is not checked, which favours it."""
    import scipy.sparse
    from sklearn.linear_model import LogisticRegression

    values, columns, y = np.load("values.npy"), np.load("columns.npy").astype(np.int32), np.load("binomial.npy")
    a = scipy.sparse.csr_matrix((values.ravel(), columns.ravel(), np.arange(0, values.size + 1, values.shape[1])))
    start = time.perf_counter()
    for strength in np.loadtxt("ours.txt")[4::10]:
        LogisticRegression(l1_ratio=1, C=1 / (len(y) * strength), solver="liblinear", fit_intercept=False).fit(a, y)
    print(10 * (time.perf_counter() - start), "LIBLINEAR, its default tolerance")


if job == "make":
    if not os.path.exists("values.npy"):
        {"dense": make_dense, "text": make_text, "claims": make_claims}[folder.name]()
elif folder.name == "claims":
    glum()
elif (folder.name, job) == ("text", "binomial"):
    liblinear()
