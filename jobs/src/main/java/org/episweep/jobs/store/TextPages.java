package org.episweep.jobs.store;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** The pages of a column of texts. */
final class TextPages extends ColumnPages {
    /** A page ends early once its texts have this many characters. */
    private static final int CHARACTERS_IN_PAGE = 1 << 20;

    private @Nullable String[] texts = new String[FIRST_CAPACITY];
    private long characters;

    TextPages(ColumnDescriptor column, PageWriter pages, ParquetProperties properties) {
        super(column, pages, properties);
    }

    @Override
    public void writeObject(@Nullable Object value) throws IOException {
        if (rows == ROWS_IN_PAGE || characters > CHARACTERS_IN_PAGE) {
            endPage();
            characters = 0;
        } else if (rows == texts.length) {
            texts = Arrays.copyOf(texts, 2 * rows);
        }
        String text = (String) value;
        texts[rows++] = text;
        characters += text == null ? 0 : text.length();
    }

    @Override
    long bufferedSize() {
        return super.bufferedSize() + characters;
    }

    @Override
    boolean isNull(int row) {
        return texts[row] == null;
    }

    @Override
    Values encode(Statistics<?> statistics) {
        Map<String, Binary> distinct = new HashMap<>();
        for (int row = 0; row < rows; row++) {
            String text = texts[row];
            if (text != null) {
                encoder.writeBytes(distinct.computeIfAbsent(text, TextPages::bytesOf));
            }
        }
        distinct.values().forEach(statistics::updateStats);
        return encoded();
    }

    private static Binary bytesOf(String text) {
        return Binary.fromConstantByteArray(text.getBytes(StandardCharsets.UTF_8));
    }
}
