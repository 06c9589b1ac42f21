"""Search machinery that several families share: HiGHS, compiled kernels, set cover and common programmes."""
