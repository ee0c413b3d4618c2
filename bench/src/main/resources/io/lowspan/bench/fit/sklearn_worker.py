"""The process in which scikit-learn runs one job. Worker.java describes what it is asked."""

import json
import math
import statistics
import sys
import time
import warnings
from pathlib import Path

import numpy as np
import scipy.sparse
import sklearn
from sklearn.linear_model import LogisticRegression, Ridge

MOST_ITERATIONS = 100_000

task = json.loads(sys.argv[1])
solver = task["solver"]
reads = 0


def load():
    """Returns the features in the form that the solver works on, and the labels."""
    folder = Path(task["data"])
    features = np.load(folder / "values.npy")
    if task["widen"] or solver.startswith("liblinear"):
        features = features.astype(np.float64, copy=False)
    if (folder / "columns.npy").exists():
        rows, entries = features.shape
        columns = np.load(folder / "columns.npy").astype(np.int32)
        starts = np.arange(0, features.size + 1, entries, dtype=np.int32)
        features = scipy.sparse.csr_matrix(
            (features.ravel(), columns.ravel(), starts), shape=(rows, task["columns"])
        )
    return features, np.load(folder / "labels.npy").ravel()


def counted(function, products):
    def wrapper(*args, **kwargs):
        global reads
        reads += products
        return function(*args, **kwargs)

    return wrapper


def count_reads():
    """Counts products with the data. The hook is private, so without it they stay unknown."""
    try:
        from sklearn.linear_model._linear_loss import LinearModelLoss as Loss

        hessian_product = Loss.gradient_hessian_product
        for name, products in (("loss", 1), ("gradient", 2), ("loss_gradient", 2), ("gradient_hessian", 3)):
            setattr(Loss, name, counted(getattr(Loss, name), products))
    except (ImportError, AttributeError):
        return

    def with_counted_products(*args, **kwargs):
        gradient, product = hessian_product(*args, **kwargs)
        return gradient, counted(product, 2)

    Loss.gradient_hessian_product = counted(with_counted_products, 2)


def ridge(features, labels, tolerance):
    global reads
    targets = np.where(labels[:, None] == task["classes"], 1, -1).astype(features.dtype)
    model = Ridge(
        alpha=features.shape[0] * task["lambdas"][0],
        fit_intercept=task["intercept"],
        copy_X=False,
        solver=solver,
        tol=tolerance,
        max_iter=MOST_ITERATIONS,
    ).fit(features, targets)
    if solver == "cholesky":
        reads += 2
    elif model.n_iter_ is not None:
        reads += 2 * int(model.n_iter_.sum())
    return list(model.coef_)


def logistic_path(features, labels, tolerance):
    """Yields the model at each lambda, started from the one before where the solver can."""
    counted_sweeps = solver == "liblinear-sweeps"  # Each one shrinks the error about e times.
    model = LogisticRegression(
        solver="liblinear" if solver.startswith("liblinear") else solver,
        dual=solver.startswith("liblinear-"),
        fit_intercept=task["intercept"],
        tol=tolerance,
        max_iter=max(1, round(-math.log(tolerance))) if counted_sweeps else MOST_ITERATIONS,
        warm_start=True,
        random_state=0,
    )
    for strength in task["lambdas"]:
        yield model.set_params(C=1 / (features.shape[0] * strength)).fit(features, labels)


def cross_validate(features, labels, tolerance):
    coefficients = []
    for fold in range(task["folds"]):
        held = np.arange(len(labels)) % task["folds"] == fold
        test = features[held]
        for model in logistic_path(features[~held], labels[~held], tolerance):
            model.decision_function(test)
            coefficients.append(model.coef_[0].copy())
    return coefficients


def solve(features, labels, tolerance):
    if task["form"] == "ridge":
        return ridge(features, labels, tolerance)
    if task["form"] == "softmax":
        return list(next(logistic_path(features, labels, tolerance)).coef_)
    if task["folds"]:
        return cross_validate(features, labels == task["classes"][0], tolerance)
    return [next(logistic_path(features, labels == c, tolerance)).coef_[0] for c in task["classes"]]


def main():
    global reads
    warnings.simplefilter("ignore")  # The harness judges convergence.
    sklearn.set_config(assume_finite=True, skip_parameter_validation=True)
    count_reads()
    features, labels = load()
    print("ready", flush=True)
    for request in sys.stdin:
        tolerance, least_seconds = map(float, request.split())
        times = []
        total = 0
        while not times or total < least_seconds:
            reads = 0
            start = time.perf_counter()
            coefficients = solve(features, labels, tolerance)
            times.append(time.perf_counter() - start)
            total += times[-1]
        np.save(task["output"], np.array(coefficients, dtype=np.float64, order="C"))
        print(statistics.median_high(times[len(times) // 2 :]), reads, 0, flush=True)


main()
