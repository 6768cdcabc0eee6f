package org.episweep.schemas;

/** The limits on input and output that hold for every solver. Each solver declares its own sizes. */
@Internal
public final class Limits {
    public static final int DOCUMENT_BYTES = 8 << 20;
    public static final int DOCUMENT_VALUES = 500_000;
    public static final int DOCUMENT_DEPTH = 50;
    public static final int FORMULA_LENGTH = 20_000;
    public static final int FORMULA_DEPTH = 500;
    public static final int PARAMETERS = 5_000;
    public static final int ROWS_FILE_BYTES = 256 << 20;
    public static final int ROWS = 5_000_000;
    public static final int ROWS_COLUMNS = 1_000;

    /** In units of a number's eight bytes, so that a table at the limit can be broadcast from a 512 MB heap. */
    public static final int ROWS_CELLS = 16_000_000;

    /** In one table of a model, or one file of them. */
    public static final int TABLE_VALUES = 2_000_000;

    public static final int CELL_LENGTH = 100_000;
    public static final long POINTS = 1_000_000_000_000_000L;
    public static final int SAMPLE_SIZE = 1_000_000_000;
    public static final int SAMPLED_PARAMETERS = 500;

    /** HDFS allows a folder 2^20 entries. */
    public static final int CHUNKS = 1_000_000;

    /** For one point, whose details are held until it is known to be {@code ok}. */
    public static final int DETAIL_ROWS = 2_000_000;

    public static final int DETAIL_CELLS = 12_000_000;

    private Limits() {}
}
