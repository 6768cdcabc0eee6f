package org.episweep.jobs.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;

/** Reads a model at the times of one point's data. The rows of each group have times of their own to count between. */
final class ModelTimes {
    private final SweepData data;
    private final ModelView model;
    private final List<DataRow> rows;
    /** For each set of labels, its rows in order of time. */
    private final List<int[]> tracks;

    private final double[][] schedules;
    /** For each schedule, the tracks that have it. */
    private final int[][][] followers;
    /** For each row and part, where the model shows its value, or -1 if the row lacks one of its groups. */
    private final int[][] places;

    ModelTimes(SweepData data, ModelView model, List<DataRow> rows) {
        this.data = data;
        this.model = model;
        this.rows = rows;
        Map<List<Object>, List<Integer>> byLabels = IntStream.range(0, rows.size())
                .boxed()
                .sorted(Comparator.comparingDouble(row -> rows.get(row).time()))
                .collect(Collectors.groupingBy(
                        row -> rows.get(row)
                                .keys()
                                .subList(1, data.columns().keys().size()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        tracks = byLabels.values().stream()
                .map(track -> track.stream().mapToInt(row -> row).toArray())
                .toList();
        Map<List<Double>, List<int[]>> byTimes = tracks.stream()
                .collect(Collectors.groupingBy(
                        track -> Arrays.stream(track)
                                .mapToObj(row -> rows.get(row).time())
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        schedules = byTimes.keySet().stream()
                .map(times -> times.stream().mapToDouble(time -> time).toArray())
                .toArray(double[][]::new);
        followers = byTimes.values().stream()
                .map(same -> same.toArray(int[][]::new))
                .toArray(int[][][]::new);
        places = new int[rows.size()][];
        for (int[] track : tracks) {
            int[] shared = IntStream.range(0, data.parts().size())
                    .map(part -> place(part, rows.get(track[0])))
                    .toArray();
            Arrays.stream(track).forEach(row -> places[row] = shared);
        }
    }

    double last() {
        return Arrays.stream(schedules)
                .mapToDouble(times -> times[times.length - 1])
                .max()
                .orElseThrow();
    }

    /** Sets each row's values of the parts. */
    void read(Point point, double[] extra, double[][] values) {
        double start = model.readings().start(point);
        for (int[] track : tracks) {
            problem(rows.get(track[0]), start).ifPresent(problem -> {
                throw new InvalidPointException(problem);
            });
        }
        model.readings().read(point, extra, schedules, (schedule, index, shown) -> {
            for (int[] track : followers[schedule]) {
                int row = track[index];
                for (int part = 0; part < places[row].length; part++) {
                    values[row][part] = places[row][part] < 0 ? Double.NaN : shown[places[row][part]];
                }
            }
        });
    }

    /** Refuses a first row that no point could have, and doubts one that counts for too long. */
    Optional<String> vet(Point first) {
        if (model.readings().startVaries()) {
            return Optional.empty();
        }
        double start = model.readings().start(first);
        Optional<String> doubt = Optional.empty();
        for (int[] track : tracks) {
            DataRow row = rows.get(track[0]);
            problem(row, start).ifPresent(problem -> {
                throw row.line().error(problem);
            });
            double next = track.length > 1 ? rows.get(track[1]).time() - row.time() : Double.POSITIVE_INFINITY;
            if (doubt.isEmpty() && counts(row) && row.time() - start > 2 * next) {
                doubt = Optional.of(row.line() + ": this first count is over the " + Words.number(row.time() - start, 6)
                        + " units of time since the start, and the next over " + Words.number(next, 6)
                        + "; if it is not meant to be, add a row with an empty count at time "
                        + Words.number(row.time() - next, 10));
            }
        }
        return doubt;
    }

    private Optional<String> problem(DataRow first, double start) {
        if (first.time() < start) {
            return Optional.of("the data's time " + Words.number(first.time()) + " is before the model's start at "
                    + Words.number(start) + "; set an earlier start, or remove the row");
        }
        return first.time() == start && counts(first)
                ? Optional.of(
                        "the count at time " + Words.number(start)
                                + " is over no time at all, since the model starts then; empty that cell, or set an earlier start")
                : Optional.empty();
    }

    private boolean counts(DataRow row) {
        return IntStream.range(0, model.counting().size())
                .anyMatch(measure -> model.counting().get(measure) && !Double.isNaN(row.cells()[measure]));
    }

    private int place(int part, DataRow row) {
        ToIntFunction<String> label = group -> {
            int key = data.columns().keys().indexOf(group);
            return model.labels().get(key - 1).indexOf(row.keys().get(key).toString());
        };
        return model.readings().groupsOf(part).stream().allMatch(group -> label.applyAsInt(group) >= 0)
                ? model.readings().place(part, label)
                : -1;
    }
}
