# Reads and writes Parquet with arrow. The lighter nanoparquet cannot read a list column, such as households_by_size.

# The rows of several files in turn, as a plain data frame. Whole numbers are doubles, whatever their size.
read_parquet <- function(files, columns = NULL) {
  tables <- lapply(files, function(file) {
    table <- with_reader(file, function(reader) reader$ReadTable())
    if (is.null(columns)) table else table[columns]
  })
  table <- do.call(arrow::concat_tables, c(unname(tables), unify_schemas = FALSE))
  rows <- list2DF(lapply(table$columns, plain_column), nrow = table$num_rows)
  stats::setNames(rows, names(table))
}

plain_column <- function(column) {
  if (column$type == arrow::int64()) {
    column <- column$cast(arrow::float64(), safe = FALSE)
  }
  values <- as.vector(column)
  if (is.data.frame(values)) {
    return(as.data.frame(values))
  }
  if (!is.list(values)) {
    return(values)
  }
  lapply(values, function(cell) if (is.list(cell) && !is.data.frame(cell)) as_matrix(as.list(cell)) else cell)
}

# A list of rows as a matrix, unless their lengths differ.
as_matrix <- function(rows) {
  if (length(unique(lengths(rows))) == 1) do.call(rbind, rows) else rows
}

parquet_metadata <- function(file, key) {
  with_reader(file, function(reader) reader$GetSchema()$metadata[[key]])
}

with_reader <- function(file, read) {
  opened <- arrow::ReadableFile$create(file)
  on.exit(opened$close())
  read(arrow::ParquetFileReader$create(opened))
}

write_parquet <- function(table, path) {
  arrow::write_parquet(table, path, compression = "uncompressed")
}
