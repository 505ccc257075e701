source("tools/dependencies.R")
install_fecundr()
