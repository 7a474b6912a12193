# Times glmnet's lasso path on a design that GlmnetDesign wrote, with the settings that suit glmnet best:
# a sparse matrix, an unpenalised intercept column for each species, and no offset, which those absorb.
# Usage: Rscript glmnet-path.R DESIGN [COEFFICIENTS.csv]. With the second, it solves tightly and saves the path.
suppressMessages(library(glmnet))
arguments <- commandArgs(trailingOnly = TRUE)
input <- file(arguments[1], "rb")
integers <- function(n) readBin(input, "integer", n, size = 4, endian = "big")
numbers <- function(n) readBin(input, "double", n, size = 8, endian = "big")
size <- integers(5)
rows <- size[1]; columns <- size[2]; entries <- size[3]; free <- size[4]
lambda <- numbers(size[5])
scale <- numbers(columns)
y <- integers(rows)
x <- new("dgCMatrix", Dim = c(rows, columns), p = integers(columns + 1), i = integers(entries), x = numbers(entries))
close(input)

# glmnet rescales the penalty factors to a mean of 1.
factor <- c(rep(0, free), scale[-seq_len(free)])
exact <- length(arguments) > 1
glmnet.control(fdev = 0)
invisible(gc())
time <- system.time(fit <- glmnet(x, y, family = "binomial", intercept = FALSE, standardize = FALSE, penalty.factor = factor,
                                  lambda = lambda * mean(factor), thresh = if (exact) 1e-20 else 1e-7, maxit = 1e8))
cat("seconds", time[["elapsed"]], "cpu", time[["user.self"]], "steps", length(fit$lambda), "loglik", -tail(deviance(fit), 1) / 2, "\n")
if (exact) {
  write.csv(data.frame(lambda = rep(lambda, each = columns), estimate = signif(as.vector(as.matrix(fit$beta)), 10)), arguments[2], row.names = FALSE, quote = FALSE)
}
