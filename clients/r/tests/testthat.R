library(testthat)
library(cyl)

# The tests run the real tool. Where one is named, it must be there.
if (nzchar(Sys.getenv("CYL_TOOL")) || nzchar(Sys.which("cyl"))) test_check("cyl")
