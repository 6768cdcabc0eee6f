package org.episweep.jobs.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.plot.figure.Figure;
import org.episweep.jobs.plot.figure.HeatGrid;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * The marks of one layer of a figure, such as its lines or one band, grouped by series.
 *
 * @param bySeries by the index of each of the series' keys among that key's values; a mark is x and one or two values
 */
record SeriesMarks(Map<List<Integer>, List<double[]>> bySeries) {
    // The positions of the keys in a mark's row, as MarkThinner.SERIES_KEYS orders them.
    static final int FACET_0 = 0;
    static final int FACET_1 = 1;
    static final int COLOR = 2;
    static final int DASH = 3;
    static final int KEY_COUNT = 4;

    /** Groups rows that start with the keys of a series. {@code levels} holds the distinct values of each key. */
    static SeriesMarks of(List<Row> marks, List<List<@Nullable Object>> levels) {
        Map<List<Integer>, List<double[]>> bySeries = new HashMap<>();
        for (Row mark : marks) {
            bySeries.computeIfAbsent(seriesOf(mark, levels), none -> new ArrayList<>())
                    .add(IntStream.range(KEY_COUNT, mark.length())
                            .mapToDouble(i -> mark.isNullAt(i) ? Double.NaN : mark.getDouble(i))
                            .toArray());
        }
        return new SeriesMarks(bySeries);
    }

    /** The labels of one panel, from rows that hold the keys of a series, x, y and a label. */
    static List<Figure.Label> labels(List<Row> marks, List<List<@Nullable Object>> levels, List<Integer> panel) {
        List<Figure.Label> labels = new ArrayList<>();
        for (Row mark : marks) {
            List<Integer> series = seriesOf(mark, levels);
            if (series.subList(0, COLOR).equals(panel)) {
                String text = Words.oneLine(Figure.text(SparkTypes.cells(mark).get(KEY_COUNT + 2)));
                labels.add(new Figure.Label(
                        series.get(COLOR),
                        series.get(DASH),
                        mark.getDouble(KEY_COUNT),
                        mark.getDouble(KEY_COUNT + 1),
                        text));
            }
        }
        return labels;
    }

    private static List<Integer> seriesOf(Row mark, List<List<@Nullable Object>> levels) {
        List<@Nullable Object> cells = SparkTypes.cells(mark);
        return IntStream.range(0, KEY_COUNT)
                .mapToObj(key -> levels.get(key).indexOf(cells.get(key)))
                .toList();
    }

    /** The lines or points of one panel, which is given by the indices of its two facets. */
    List<Figure.Series> series(List<Integer> panel) {
        return series(panel, 1);
    }

    /** One panel's series in the legend's order, with each mark's number at this index as its y. */
    private List<Figure.Series> series(List<Integer> panel, int coordinate) {
        return bySeries.entrySet().stream()
                .filter(each -> each.getKey().subList(0, COLOR).equals(panel))
                .map(each -> new Figure.Series(
                        each.getKey().get(COLOR),
                        each.getKey().get(DASH),
                        each.getValue().stream().mapToDouble(mark -> mark[0]).toArray(),
                        each.getValue().stream()
                                .mapToDouble(mark -> mark[coordinate])
                                .toArray()))
                .sorted(Comparator.comparingInt(Figure.Series::color).thenComparingInt(Figure.Series::dash))
                .toList();
    }

    /** One panel's bands, for a layer whose marks are x, a lower edge and an upper edge. */
    Stream<Figure.Band> bands(List<Integer> panel) {
        List<Figure.Series> low = series(panel, 1);
        List<Figure.Series> high = series(panel, 2);
        return IntStream.range(0, low.size()).mapToObj(i -> new Figure.Band(low.get(i), high.get(i)));
    }

    /** One panel's heat map, for a layer whose marks are x, y and z, or null if the panel has no marks. */
    @Nullable
    HeatGrid heat(List<Integer> panel) {
        List<double[]> cells = bySeries.get(List.of(panel.get(0), panel.get(1), 0, 0));
        return cells == null ? null : new HeatGrid(cells);
    }
}
