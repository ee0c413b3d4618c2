# Times glmnet on our lambdas: at its default threshold, and at the loosest that closes every duality gap to 1e-4.
suppressMessages(library(glmnet))
words <- commandArgs(TRUE)
setwd(words[1])
family <- words[2]

numbers <- function(name) readBin(paste0(name, ".npy"), "double", file.size(paste0(name, ".npy")) / 8)[-(1:16)]
y <- numbers(family)
n <- length(y)
values <- numbers("values")
sparse <- file.exists("columns.npy")
x <- if (sparse) {
  sparseMatrix(i = rep(1:n, each = length(values) / n), j = numbers("columns") + 1, x = values)
} else {
  matrix(values, n, byrow = TRUE)
}
lambdas <- scan("ours.txt", quiet = TRUE)

entropy <- function(p) -p * log(pmax(p, 1e-300)) - (1 - p) * log(pmax(1 - p, 1e-300))
largest_gap <- function(fit) {
  margins <- predict(fit, x)
  residuals <- y - if (family == "gaussian") margins else plogis(margins)
  steepest <- apply(abs(as.matrix(crossprod(x, residuals))), 2, max) / n
  scaled <- sweep(residuals, 2, pmin(1, fit$lambda / steepest), "*")
  loss <- if (family == "gaussian") residuals^2 / 2 else log1p(exp(margins)) - y * margins
  dual <- if (family == "gaussian") scaled * y - scaled^2 / 2 else entropy(y - scaled)
  max(1 - colMeans(dual) / (colMeans(loss) + fit$lambda * colSums(abs(fit$beta))))
}

threshold <- 1e-7
repeat {
  control <- list(thresh = threshold, maxit = 1e7, fdev = 0, devmax = 1)
  seconds <- system.time(
    fit <- glmnet(x, y, family, lambda = lambdas, standardize = FALSE, intercept = !sparse, control = control)
  )[["elapsed"]]
  gap <- largest_gap(fit)
  # A try that takes a minute and falls short is a lower limit of glmnet's time.
  last <- gap <= 1e-4 || threshold < 1e-18 || seconds > 60
  if (threshold == 1e-7 || last) cat(sprintf("%g glmnet, threshold %.0e, gap %.0e\n", seconds, threshold, gap))
  if (last) break
  # The gap goes as the root of the threshold.
  threshold <- threshold * min(0.5, (0.9e-4 / gap)^2)
}
