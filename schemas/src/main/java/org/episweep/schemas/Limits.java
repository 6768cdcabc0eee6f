package org.episweep.schemas;

/** The limits on input and output that hold for every solver. Each solver declares its own sizes. */
@Internal
public final class Limits {
    /** The size of a sweep, model or SQL file. */
    public static final int DOCUMENT_BYTES = 8 << 20;
    /** The values in a YAML document, counting an alias as all that it stands for. */
    public static final int DOCUMENT_VALUES = 500_000;
    /** How deeply a YAML document may nest its lists and mappings. */
    public static final int DOCUMENT_DEPTH = 50;
    /** The characters in one formula. */
    public static final int FORMULA_LENGTH = 20_000;
    /** How deeply one formula may nest or chain its operations. */
    public static final int FORMULA_DEPTH = 500;
    /** The entries under a sweep's {@code parameters}. */
    public static final int PARAMETERS = 5_000;
    /** The size of any table file, or of a folder of Parquet parts. */
    public static final int ROWS_FILE_BYTES = 256 << 20;

    public static final int ROWS = 5_000_000;
    public static final int ROWS_COLUMNS = 1_000;

    /**
     * The cells of a sweep's rows that any heap allows, where a cell is eight bytes. So many can be broadcast from a
     * 512 MB heap.
     */
    public static final int ROWS_CELLS = 16_000_000;

    /** The values in one of a model's tables, or in a file of one. */
    public static final int TABLE_VALUES = 2_000_000;

    /** The characters in one cell of a CSV file. */
    public static final int CELL_LENGTH = 100_000;

    public static final long POINTS = 1_000_000_000_000_000L;
    public static final int SAMPLE_SIZE = 1_000_000_000;
    public static final int SAMPLED_PARAMETERS = 500;

    /** The draws of one posterior. */
    public static final int DRAWS = 1_000_000;

    /** The chunks of one run. Each is a file in a table's folder, and HDFS allows a folder 2^20 entries. */
    public static final int CHUNKS = 1_000_000;

    /** The detail rows of one point, which are held in memory until the point is known to be {@code ok}. */
    public static final int DETAIL_ROWS = 2_000_000;

    public static final int DETAIL_CELLS = 12_000_000;

    private Limits() {}

    /** The most rows that one point may have in a detail table with this many columns. */
    public static int detailRows(int columns) {
        return Math.min(DETAIL_ROWS, DETAIL_CELLS / columns);
    }
}
