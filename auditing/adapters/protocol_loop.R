# The protocol, for every adapter in R. It needs jsonlite, and nothing of cpdagkit.
#
#     Rscript protocol_loop.R ADAPTER [CHOICE]
#
# An adapter defines a function for each method, named after it, and ends by calling `serve`. A second function
# for a method is named like `learn_by_ges`, and is served when CHOICE is its last word. The vertices are named
# "v0", "v1" and so on. A function gets the arguments that it names:
#
#     graph, other               named matrices, with [a, b] set for a -> b, and both entries for a -- b
#     require                    a matrix with a row for each arrow; it is asked only of a function that names it
#     x, y, given                a question of separation
#     covariance                 a named matrix, for `sample_size` and `exact_data`
#
# It returns a graph as such a matrix, DAGs as a list of them, and otherwise a logical value or a number.

sample_size <- function(covariance) {
  if (nrow(covariance) <= 5) 10000 else 100000
}

exact_data <- function(covariance) {
  # Rows whose sample covariance is exactly this one.
  set.seed(0)
  rows <- sample_size(covariance)
  draws <- scale(matrix(rnorm(rows * nrow(covariance)), rows), scale = FALSE)
  qr.Q(qr(draws)) %*% chol(covariance) * sqrt(rows - 1)
}

serve <- local({
  json <- function(value) as.character(jsonlite::toJSON(value, auto_unbox = TRUE, null = "null", digits = NA))
  listed <- function(items) sprintf("[%s]", paste(items, collapse = ","))
  # A name is kept as its JSON, so that 1 and "1" stay apart.
  spelled <- function(names) vapply(names, function(v) if (is.numeric(v)) sprintf("%.0f", v) else json(v), "")

  spare <- "null"

  arguments <- function(params, names, vertices) {
    vertex <- function(given) vertices[match(spelled(given), names)]
    pairs <- function(edges) matrix(vertex(unlist(edges, recursive = FALSE)), ncol = 2, byrow = TRUE)
    square <- function(entries) matrix(entries, length(names), length(names), dimnames = list(vertices, vertices))
    adjacency <- function(graph) {
      entries <- square(0)
      lines <- pairs(graph$undirected)
      entries[rbind(pairs(graph$directed), lines, lines[, 2:1])] <- 1
      entries
    }
    function(name) {
      switch(name,
        graph = , other = adjacency(params[[name]]),
        require = pairs(params$require),
        x = , y = vertex(params[name]),
        given = vertex(params$given),
        covariance = square(if (length(params$covariance) == 1) diag(2) else as.numeric(unlist(params$covariance)))
      )
    }
  }

  result <- function(method, found, names, vertices) {
    graph <- function(entries) {
      own <- if (is.null(rownames(entries))) names else names[match(rownames(entries), vertices)]
      set <- entries != 0
      edges <- function(chosen) listed(sprintf("[%s,%s]", own[row(set)[chosen]], own[col(set)[chosen]]))
      kept <- own[own != spare]
      lines <- set & t(set) & upper.tri(set, diag = TRUE)
      sprintf('{"vertices":%s,"directed":%s,"undirected":%s}', listed(kept), edges(set & !t(set)), edges(lines))
    }
    keys <- c(check = "cpdag", count_extensions = "count", compare = "shd")
    switch(method,
      complete = , extend = , orient = , learn = graph(found),
      members = , extensions = sprintf('{"%s":%s,"truncated":false}', method, listed(vapply(found, graph, ""))),
      sprintf('{"%s":%s}', if (method %in% names(keys)) keys[[method]] else method, json(unname(found)))
    )
  }

  failure <- function(code, message) paste0('"error":', json(list(code = code, message = message)))

  # `inputs` is as in the capabilities. An error whose message matches `refusals` turns down an input.
  # A learner may fairly expect two vertices, and so may the methods in `need_two`. They get a spare, isolated one.
  function(package, usual, on_request = character(), inputs = list(), refusals = NULL, need_two = NULL) {
    suppressMessages(library(package, character.only = TRUE))
    choice <- commandArgs(trailingOnly = TRUE)[2]
    offered <- if (is.na(choice)) usual else c(usual, on_request)
    variants <- ifelse(grepl("_by_", offered), sub(".*_by_", "", offered), "all")
    offered <- offered[variants == if (is.na(choice)) "all" else choice]
    methods <- sub("_by_.*", "", offered)
    functions <- setNames(mget(offered, envir = parent.frame()), methods)
    takes <- lapply(functions, function(f) names(formals(f)))
    kinds <- setNames(inputs[offered], methods)
    never_given <- c("limit", "differences", "adjacencies", "arrows", "path")
    capabilities <- json(list(
      protocol = 1, methods = as.list(methods), name = paste(package, packageDescription(package)$Version),
      inputs = if (length(unlist(kinds))) Filter(length, kinds),
      omits = c(setdiff("require", takes[["orient"]]), never_given)
    ))

    answer <- function(method, params) {
      if (method == "capabilities") return(paste0('"result":', capabilities))
      if (!method %in% methods) return(failure(-32601, paste("no method", method)))
      names <- spelled(if (method == "learn") params$vertices else params$graph$vertices)
      if (length(names) == 1 && method %in% c("learn", need_two)) names <- c(names, spare)
      vertices <- paste0("v", seq_along(names) - 1)
      sink(stderr())  # Whatever the library prints goes to standard error.
      on.exit(sink())
      tryCatch(
        {
          values <- lapply(takes[[method]], arguments(params, names, vertices))
          found <- suppressWarnings(do.call(functions[[method]], values))
          paste0('"result":', result(method, found, names, vertices))
        },
        error = function(error) {
          message <- conditionMessage(error)
          failure(if (!is.null(refusals) && grepl(refusals, message)) -32602 else -32603, message)
        }
      )
    }

    input <- file("stdin", "r")
    while (length(line <- readLines(input, n = 1, encoding = "UTF-8"))) {
      request <- jsonlite::parse_json(line)
      reply <- answer(request$method, request$params)
      writeLines(sprintf('{"jsonrpc":"2.0","id":%s,%s}', spelled(request["id"]), reply), useBytes = TRUE)
      flush(stdout())
    }
  }
})

invisible(loadNamespace("jsonlite"))
# The adapter has names of its own, so that they hide nothing from its library.
sys.source(commandArgs(trailingOnly = TRUE)[1], new.env(parent = globalenv()), toplevel.env = globalenv())
