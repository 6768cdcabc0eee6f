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
import org.jspecify.annotations.Nullable;

/** Marks by series, whose key is the positions of its two facets, its colour and its dash. */
record Layer(Map<List<Integer>, List<double[]>> bySeries) {
    static Layer of(List<Row> marks, List<List<@Nullable Object>> levels) {
        Map<List<Integer>, List<double[]>> bySeries = new HashMap<>();
        for (Row mark : marks) {
            List<@Nullable Object> cells = SparkTypes.cells(mark);
            List<Integer> place = IntStream.range(0, 4)
                    .mapToObj(key -> levels.get(key).indexOf(cells.get(key)))
                    .toList();
            bySeries.computeIfAbsent(place, none -> new ArrayList<>())
                    .add(IntStream.range(4, mark.length())
                            .mapToDouble(i -> mark.isNullAt(i) ? Double.NaN : mark.getDouble(i))
                            .toArray());
        }
        return new Layer(bySeries);
    }

    /** Those of one panel, with this coordinate of each mark as y. */
    List<Figure.Series> series(List<Integer> panel, int coordinate) {
        return bySeries.entrySet().stream()
                .filter(each -> each.getKey().subList(0, 2).equals(panel))
                .map(each -> new Figure.Series(
                        each.getKey().get(2),
                        each.getKey().get(3),
                        each.getValue().stream().mapToDouble(mark -> mark[0]).toArray(),
                        each.getValue().stream()
                                .mapToDouble(mark -> mark[coordinate])
                                .toArray()))
                .sorted(Comparator.comparingInt(Figure.Series::color).thenComparingInt(Figure.Series::dash))
                .toList();
    }

    Stream<Figure.Band> bands(List<Integer> panel) {
        List<Figure.Series> low = series(panel, 1);
        List<Figure.Series> high = series(panel, 2);
        return IntStream.range(0, low.size()).mapToObj(i -> new Figure.Band(low.get(i), high.get(i)));
    }

    @Nullable
    HeatGrid heat(List<Integer> panel) {
        List<double[]> cells = bySeries.get(List.of(panel.get(0), panel.get(1), 0, 0));
        return cells == null ? null : new HeatGrid(cells);
    }
}
