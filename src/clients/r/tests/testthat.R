library(testthat)
library(spartanclient)

test_check("spartanclient", stop_on_warning = TRUE)
