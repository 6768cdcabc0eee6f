# Writes a sweep that is an R list as JSON, with its data frames and labelled matrices as files beside it.

# Writes the sweep into a folder. Returns the path of its file, and a function that replaces the file's line numbers in
# a message by the places in the list, such as sweep$data$observe.
write_sweep <- function(sweep, folder, name = "sweep") {
  lines <- json_lines(sweep, name, folder)
  path <- file.path(folder, "sweep.json")
  writeLines(enc2utf8(unname(lines)), path, useBytes = TRUE)
  describe <- function(messages) {
    found <- gregexpr("standard input(:[0-9]+)?", messages)
    regmatches(messages, found) <- lapply(regmatches(messages, found), function(places) {
      line <- as.integer(sub("^[^0-9]*", "", places))
      ifelse(is.na(line), name, names(lines)[pmin(line, length(lines))])
    })
    gsub(paste0(folder, "/[0-9]+/([^/]*?)\\.parquet"), "\\1", messages, perl = TRUE)
  }
  list(path = path, describe = describe)
}

# The lines of JSON for a value. Each line is named after the place in the list that it comes from.
json_lines <- function(value, place, folder, key = "") {
  if (is_table(value)) {
    path <- write_table(value, place, folder)
    value <- if (key %in% c("rows", "from", "file")) path else list(file = path)
  } else if (inherits(value, "episweep_results")) {
    value <- value$path
  } else if (is.matrix(value)) {
    value <- lapply(seq_len(nrow(value)), function(row) I(unname(value[row, ])))
  }
  if (is.list(value) || !is.null(names(value))) {
    return(container_lines(value, place, folder))
  }
  items <- json_scalars(value, place)
  is_single <- length(items) == 1 && !inherits(value, "AsIs")
  stats::setNames(if (is_single) items else paste0("[", paste(items, collapse = ", "), "]"), place)
}

container_lines <- function(value, place, folder) {
  keys <- names(value)
  if (!is.null(keys) && (anyNA(keys) || !all(nzchar(keys)))) {
    refuse(place, ": some items have names and some do not; name all of them or none")
  }
  items <- lapply(seq_along(value), function(i) {
    if (is.null(keys)) {
      lines <- json_lines(value[[i]], paste0(place, "[[", i, "]]"), folder)
    } else {
      # A model's table takes its numbers under values, and their file under file.
      key <- if (keys[[i]] == "values" && "by" %in% keys && is_table(value[[i]])) "file" else keys[[i]]
      lines <- json_lines(value[[i]], paste0(place, "$", keys[[i]]), folder, key)
      lines[[1]] <- paste0(json_texts(key), ": ", lines[[1]])
    }
    if (i < length(value)) lines[[length(lines)]] <- paste0(lines[[length(lines)]], ",")
    lines
  })
  brackets <- if (is.null(keys)) c("[", "]") else c("{", "}")
  c(stats::setNames(brackets[[1]], place), unlist(items), stats::setNames(brackets[[2]], place))
}

json_scalars <- function(value, place) {
  if (is.null(value)) {
    return("null")
  }
  if (inherits(value, "difftime")) {
    value <- as.numeric(value, units = "days")
  }
  items <- if (is.character(value) || is.factor(value) || inherits(value, c("Date", "POSIXct"))) {
    json_texts(as.character(value))
  } else if (is.logical(value)) {
    ifelse(value, "true", "false")
  } else if (is.numeric(value)) {
    json_numbers(as.numeric(value))
  } else {
    refuse(place, " is of the class ", class(value)[[1]], "; write a formula as text, such as \"beta * S * I\"")
  }
  ifelse(is.na(value), "null", items)
}

json_texts <- function(texts) {
  quote <- function(text) as.character(jsonlite::toJSON(text, auto_unbox = TRUE))
  vapply(enc2utf8(texts), quote, "", USE.NAMES = FALSE)
}

# Writes 15 digits where those give the same number, so that a step of 0.1 stays a decimal, and otherwise 17.
json_numbers <- function(numbers) {
  texts <- ifelse(numbers > 0, "\"inf\"", "\"-inf\"")
  finite <- is.finite(numbers)
  short <- sprintf("%.15g", numbers[finite])
  reread <- unlist(jsonlite::parse_json(paste0("[", paste(short, collapse = ","), "]")))
  texts[finite] <- ifelse(reread == numbers[finite], short, sprintf("%.17g", numbers[finite]))
  texts
}

is_table <- function(value) {
  is.data.frame(value) || (is.matrix(value) && !is.null(rownames(value)) && !is.null(colnames(value)))
}

# Writes a data frame, or a matrix with its row labels as the first column, and returns the file's path.
write_table <- function(table, place, folder) {
  columns <- as.list(if (is.matrix(table)) as.data.frame(unclass(table), optional = TRUE) else table)
  if (is.matrix(table)) {
    corner <- c(names(dimnames(table)), "")[[1]]
    columns <- c(stats::setNames(list(rownames(table)), if (nzchar(corner)) corner else "label"), columns)
  }
  columns <- lapply(columns, function(column) {
    if (inherits(column, "difftime")) {
      return(as.numeric(column, units = "days"))
    }
    if (is.factor(column)) as.character(column) else if (is.list(column)) list_cells(column, place) else column
  })
  # Each table has a folder of its own, since two places may give the same file name.
  path <- file.path(folder, length(list.files(folder)), paste0(gsub("[/\\\\]", "_", place), ".parquet"))
  dir.create(dirname(path))
  write_parquet(list2DF(columns), path)
  path
}

# The cells of a list column as text, such as "[1, 2]".
list_cells <- function(column, place) {
  vapply(column, function(cell) {
    if (is.null(cell)) {
      return(NA_character_)
    }
    paste(json_lines(if (is.matrix(cell)) unname(cell) else I(unname(cell)), place, NULL), collapse = "")
  }, "", USE.NAMES = FALSE)
}
