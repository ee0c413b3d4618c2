# Prints glmnet-path.csv, given the training file of the leukaemia table. It was run with glmnet 5.0.
t <- read.csv(commandArgs(TRUE)[1])
fit <- glmnet::glmnet(as.matrix(t[2:(ncol(t) - 1)]), t$y, family="binomial", thresh=1e-18, maxit=1e7)
for (step in c(1, 10, 30, 60, 100)) {
  x <- fit$beta[, step]
  cat(step - 1, sprintf("%.12g", fit$lambda[step]), paste(sprintf("%d:%.7g", which(x != 0) - 1, x[x != 0]), collapse=" "), sep=",")
  cat("\n")
}
