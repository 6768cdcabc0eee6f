package org.episweep.jobs.rows;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Location;

/**
 * Where a CSV file's header is and what parts its cells, found by looking for the names that the sweep reads.
 *
 * @param hasTitle whether there is text above the header, other than a {@code sep=} line
 */
record CsvDialect(char delimiter, int headerLine, boolean hasTitle) {
    static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[,;\\t ]*");
    private static final int LINES_SEARCHED = 100;

    static CsvDialect find(TextFile file, String source, Predicate<String> isWanted) throws IOException {
        List<String> lines = firstLines(file);
        // With one column there is nothing to part, and a tab leaves decimal commas whole.
        String delimiters = "\t,;|";
        CsvDialect best = null;
        long bestScore = 0;
        int firstText = 0;
        for (int number = 1; number <= lines.size(); number++) {
            Matcher declared = SEPARATOR_LINE.matcher(lines.get(number - 1));
            if (firstText == 0 && declared.matches() && !declared.group(1).equals("\"")) {
                delimiters = declared.group(1);
                continue;
            }
            for (int i = 0; i < delimiters.length(); i++) {
                List<String> cells = roughCells(lines.get(number - 1), delimiters.charAt(i));
                if (cells.isEmpty()) {
                    continue;
                }
                firstText = firstText == 0 && lines.get(number - 1).matches("(?s).*[^\\s,;|\"].*") ? number : firstText;
                // Known names decide. With none, the header is the first line that has more than one cell.
                long known = cells.stream().filter(isWanted).count();
                boolean sameLine = best != null && best.headerLine() == number;
                long score = 2 * known
                        + 1
                        + (known == 0 && cells.size() > 1 && (best == null || sameLine || isWordy(cells)) ? 1 : 0);
                if (firstText > 0 && score > bestScore) {
                    bestScore = score;
                    best = new CsvDialect(delimiters.charAt(i), number, firstText < number);
                }
            }
        }
        if (best == null) {
            throw Location.of(source).error("the file has no header; its first line must name the columns");
        }
        return best;
    }

    private static boolean isWordy(List<String> cells) {
        return cells.stream().allMatch(cell -> cell.matches("[\\p{L}_][\\p{L}\\p{Nd}_]*"));
    }

    /** Good enough to score a line, even a title with a stray quote. */
    private static List<String> roughCells(String line, char delimiter) {
        return Arrays.stream(line.split(Pattern.quote(String.valueOf(delimiter)), -1))
                .map(cell -> cell.replace('"', ' ').replace('\u00a0', ' ').strip())
                .filter(cell -> !cell.isEmpty())
                .toList();
    }

    static List<String> firstLines(TextFile file) throws IOException {
        try (Reader reader = file.open()) {
            char[] head = new char[1 << 18];
            int filled = 0;
            for (int read = 0;
                    read >= 0 && filled < head.length;
                    read = reader.read(head, filled, head.length - filled)) {
                filled += read;
            }
            return new String(head, 0, filled).lines().limit(LINES_SEARCHED).toList();
        }
    }
}
