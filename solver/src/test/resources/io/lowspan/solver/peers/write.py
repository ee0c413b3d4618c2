"""Writes rows.csv and coefficients.csv, with scikit-learn 1.9, glum 3.2, and R's glmnet 5.0 on the PATH."""
import subprocess

import glum
import numpy as np
from sklearn import linear_model as sk
from sklearn.svm import LinearSVC

random = np.random.default_rng(1)
X = (random.normal(size=(40, 6)) + random.normal(size=(40, 1)) + 0.5).round(2)
z = X @ [0.5, -0.4, 0.2, 0, 0, 0]
exposure = random.uniform(0.5, 3, 40).round(2)
number = (3 * z + random.normal(size=40)).round(2)
label = (z + 0.5 * random.normal(size=40) > 0) * 1
count = random.poisson(exposure * np.exp(z))
amount = (np.exp(z) * random.gamma(3, 1, 40)).round(2)
np.savetxt("rows.csv", np.c_[X, number, label, count, amount, exposure], "%g", ",",
           header="a,b,c,d,e,f,number,label,count,amount,exposure", comments="")

tight = dict(tol=1e-14, max_iter=1000000)
newton = dict(solver="newton-cholesky", tol=1e-13, max_iter=1000)
glm = dict(gradient_tol=1e-11, step_size_tol=1e-13, max_iter=1000)
offset = dict(offset=np.log(exposure))
fits = {
    "Ridge": sk.Ridge(alpha=4).fit(X, number),
    "Lasso": sk.Lasso(alpha=0.2, **tight).fit(X, number),
    "ElasticNet": sk.ElasticNet(alpha=0.2, l1_ratio=0.7, **tight).fit(X, number),
    "LogisticRegression": sk.LogisticRegression(C=0.5, **newton).fit(X, label),
    "LogisticRegression net": sk.LogisticRegression(C=0.5, l1_ratio=0.7, solver="saga", random_state=0, **tight).fit(X, label),
    "LinearSVC": LinearSVC(C=0.5, fit_intercept=False, dual=True, random_state=0, **tight).fit(X, label),
    "PoissonRegressor": sk.PoissonRegressor(alpha=0.2, **newton).fit(X, count),
    "GammaRegressor": sk.GammaRegressor(alpha=0.2, **newton).fit(X, amount),
    "TweedieRegressor": sk.TweedieRegressor(power=1.3, alpha=0.2, **newton).fit(X, count),
}
for family, y in [("poisson", count), ("gamma", amount), ("tweedie (1.3)", count)]:
    fits["glum " + family.split()[0]] = glum.GeneralizedLinearRegressor(
        family=family, link="log", alpha=0.2, l1_ratio=0.7, **glm).fit(X, y, **offset)

GLMNET = """
t <- read.csv("rows.csv")
show <- function(name, y, ...) cat(name, sprintf("%.12g", as.numeric(coef(glmnet::glmnet(
  as.matrix(t[1:6]), y, lambda=0.05, thresh=1e-24, ...)))), sep=c(rep(",", 7), "\\n"))
show("glmnet lasso", t$number)
show("glmnet net", t$number, alpha=0.7)
show("glmnet binomial", t$label, family="binomial", alpha=0.7)
show("glmnet poisson", t$count, family="poisson", alpha=0.7, offset=log(t$exposure))
"""
with open("coefficients.csv", "w") as out:
    for name, fit in fits.items():
        print(name, *("%.12g" % v for v in np.r_[fit.intercept_, fit.coef_.ravel()]), sep=",", file=out)
    out.write(subprocess.check_output(["Rscript", "-"], input=GLMNET, text=True))
