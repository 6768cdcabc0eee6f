package org.episweep.jobs.data;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.episweep.schemas.Words;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.jspecify.annotations.Nullable;

/** The likelihood of the data at the point whose variables two arrays hold. Each thread needs its own. */
public final class Likelihood {
    private static final double TAIL = 0.025;

    private final SweepData data;
    private final ToIntFunction<String> slots;
    private final double[] numbers;
    private final @Nullable Object[] objects;
    /** The parts' values, then a row's cells, then the sweep's numbers that formulas read. */
    private final double[] scratch;

    private final int[] fromSweep;
    private final BoundFormula[][] arguments;
    private final Map<List<Object>, Picked> known = new HashMap<>();
    private @Nullable Picked picked;

    /** The rows for a point, and what was last read for them. */
    private final class Picked {
        final List<DataRow> rows;
        final double[][] values;
        final @Nullable ModelTimes times;
        final @Nullable TableRows finder;
        long revision = -1;
        double[] extra = {};

        Picked(List<DataRow> rows) {
            this.rows = rows;
            values = new double[rows.size()][data.parts().size()];
            times = data.model() == null ? null : new ModelTimes(data, data.model(), rows);
            finder = data.model() == null ? new TableRows(data, rows) : null;
        }
    }

    public Likelihood(SweepData data, ToIntFunction<String> slots, double[] numbers, @Nullable Object[] objects) {
        this.data = data;
        this.slots = slots;
        this.numbers = numbers;
        this.objects = objects;
        List<String> names = new ArrayList<>(data.columns().numbers());
        List<String> ofSweep = data.measures().stream()
                .flatMap(measure -> measure.reads().stream())
                .filter(name -> FormulaSplit.part(name) < 0 && !names.contains(name))
                .distinct()
                .toList();
        names.addAll(ofSweep);
        fromSweep = ofSweep.stream().mapToInt(slots).toArray();
        scratch = new double[data.parts().size() + names.size()];
        ToIntFunction<String> places = name -> FormulaSplit.part(name) >= 0
                ? FormulaSplit.part(name)
                : data.parts().size() + names.indexOf(name);
        arguments = data.measures().stream()
                .map(measure -> measure.arguments().stream()
                        .map(each -> each.bind(places))
                        .toArray(BoundFormula[]::new))
                .toArray(BoundFormula[][]::new);
    }

    /** Finds the rows for the point. The solution is to be read next. */
    public void pickRows() {
        List<Object> pick = data.pick(slots, numbers, objects);
        List<DataRow> rows = data.rows().get(pick);
        if (rows == null) {
            throw new InvalidPointException("no row of the data has " + DataRow.describe(data.selectors(), pick));
        }
        picked = known.computeIfAbsent(pick, first -> new Picked(rows));
    }

    /** Solves the model at the data's times. The revision stays the same for as long as the solver's parameters do. */
    public void readModel(Point point, long revision) {
        Picked here = Objects.requireNonNull(picked);
        ModelView model = Objects.requireNonNull(data.model());
        ModelTimes times = Objects.requireNonNull(here.times);
        double[] extra = model.extraNames().stream()
                .mapToDouble(name -> numbers[slots.applyAsInt(name)])
                .toArray();
        if (here.revision == revision && Arrays.equals(here.extra, extra)) {
            return;
        }
        point.problem().ifPresent(problem -> {
            throw new InvalidPointException(problem);
        });
        String end = model.endParameter();
        if (end != null && numbers[slots.applyAsInt(end)] < times.last()) {
            throw new InvalidPointException(end + " is " + Words.number(numbers[slots.applyAsInt(end)])
                    + ", and the data go on to " + Words.number(times.last()) + "; leave it out, or cut the data");
        }
        here.revision = -1;
        times.read(point, extra, here.values);
        here.revision = revision;
        here.extra = extra;
    }

    public void readTable(DetailRows table) {
        Picked here = Objects.requireNonNull(picked);
        Objects.requireNonNull(here.finder).read(table, here.values);
    }

    /** The log-likelihood. If there is a {@code fit} table to fill, it gets a row for each observation. */
    public double total(@Nullable DetailRows fit) {
        Picked here = Objects.requireNonNull(picked);
        for (int i = 0; i < fromSweep.length; i++) {
            scratch[scratch.length - fromSweep.length + i] = numbers[fromSweep[i]];
        }
        Map<List<Object>, double[]> seen = fit == null ? Map.of() : frequencies(here.rows);
        double total = 0;
        for (int row = 0; row < here.rows.size(); row++) {
            DataRow observation = here.rows.get(row);
            System.arraycopy(here.values[row], 0, scratch, 0, here.values[row].length);
            System.arraycopy(observation.cells(), 0, scratch, here.values[row].length, observation.cells().length);
            for (int measure = 0; measure < arguments.length; measure++) {
                total += Double.isNaN(observation.cells()[measure]) ? 0 : logDensity(observation, measure, fit, seen);
            }
        }
        return total;
    }

    private double logDensity(DataRow row, int index, @Nullable DetailRows fit, Map<List<Object>, double[]> seen) {
        Measure measure = data.measures().get(index);
        ObservationFamily density = measure.family();
        double[] values = Arrays.stream(arguments[index])
                .mapToDouble(each -> each.at(scratch))
                .toArray();
        String problem = density.problem(values);
        if (problem != null) {
            throw new InvalidPointException("for " + Words.cut(measure.name()) + " at "
                    + DataRow.describe(data.columns().keys(), row.keys()) + ", " + problem);
        }
        double log = density.logLikelihood(row.cells()[index], values);
        if (fit != null) {
            double total = Objects.requireNonNull(seen.get(among(row)))[index];
            Distribution predicted = density.distribution(values, total);
            addKeys(fit, row)
                    .add(measure.name())
                    .add(row.cells()[index])
                    .add(density.mean(values, total))
                    .add(predicted.quantile(TAIL))
                    .add(predicted.quantile(1 - TAIL))
                    .add(log);
        }
        return log;
    }

    private DetailRows addKeys(DetailRows fit, DataRow row) {
        for (Object key : row.keys()) {
            if (key instanceof Double number) {
                fit.add(number);
            } else if (key.equals("")) {
                fit.addNull();
            } else {
                fit.add(key.toString());
            }
        }
        LocalDate start = data.startDate();
        return start == null
                ? fit
                : fit.add(start.plusDays(
                                ((Double) row.keys().get(data.columns().keys().indexOf(PredictionSource.TIME)))
                                        .longValue())
                        .toString());
    }

    /** The total of each measure among the rows that differ only in their last key, such as the households of one size. */
    private Map<List<Object>, double[]> frequencies(List<DataRow> rows) {
        Map<List<Object>, double[]> totals = new HashMap<>();
        for (DataRow row : rows) {
            double[] total = totals.computeIfAbsent(among(row), none -> new double[arguments.length]);
            Arrays.setAll(
                    total, measure -> total[measure] + (Double.isNaN(row.cells()[measure]) ? 0 : row.cells()[measure]));
        }
        return totals;
    }

    private static List<Object> among(DataRow row) {
        return row.keys().subList(0, row.keys().size() - 1);
    }
}
