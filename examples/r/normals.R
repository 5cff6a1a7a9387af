# Draws normal numbers in R from simrng. Build generator.c first, as docs/hosts.md shows.

dyn.load(paste0("generator", .Platform$dynlib.ext))
RNGkind("user-supplied")
set.seed(42)
start <- .Random.seed
ours <- rnorm(1000)
cat(sprintf("The first normal number is %.6f.\n", ours[1]))

# R has its own MRG32k3a. From the same state, it must give the same numbers.
RNGkind("L'Ecuyer-CMRG")
.Random.seed[2:7] <- start[2:7]
stopifnot(identical(ours, rnorm(1000)))
cat("R's own MRG32k3a gives the same 1000 numbers.\n")
