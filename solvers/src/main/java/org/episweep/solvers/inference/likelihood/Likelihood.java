package org.episweep.solvers.inference.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.formula.BoundFormula;

/**
 * Evaluates an {@link ObservationModel}: the log density of data, given the values of the read-outs and of the
 * observation model's own parameters. It holds no solution, so the read-outs may come from a deterministic run or from
 * one particle of a random one. It is for one thread.
 */
public final class Likelihood {
    /** The log of the number of densities that {@link #logDensities} remembers. */
    private static final int REMEMBERED_BITS = 11;

    private final ObservationModel model;

    /** For each measure, the only read-out that it uses, or -1 if it uses several or none. */
    private final int[] onlyReadouts;

    private final double[] rememberedReadouts = new double[1 << REMEMBERED_BITS];
    private final double[] rememberedDensities = new double[1 << REMEMBERED_BITS];

    /** What the measures' formulas read: the read-outs, then the current row's cells, then the parameters. */
    private final double[] inputs;

    private final BoundFormula[][] argumentFormulas;
    private final double[][] arguments;
    private final ObservationFamily[] families;
    private final ObservationFamily.LogDensity[] densities;

    public Likelihood(ObservationModel model) {
        this.model = model;
        List<String> names = Stream.concat(model.columns().stream(), model.parameterNames().stream())
                .toList();
        int readouts = model.readouts().size();
        inputs = new double[readouts + names.size()];
        ToIntFunction<String> slots = name ->
                ReadoutExtractor.indexOf(name) < 0 ? readouts + names.indexOf(name) : ReadoutExtractor.indexOf(name);
        argumentFormulas = model.measures().stream()
                .map(measure -> measure.arguments().stream()
                        .map(each -> each.bind(slots))
                        .toArray(BoundFormula[]::new))
                .toArray(BoundFormula[][]::new);
        arguments = Arrays.stream(argumentFormulas)
                .map(formulas -> new double[formulas.length])
                .toArray(double[][]::new);
        onlyReadouts = model.measures().stream()
                .map(measure -> measure.readouts().toArray())
                .mapToInt(used -> used.length == 1 ? used[0] : -1)
                .toArray();
        families = model.measures().stream().map(Measure::family).toArray(ObservationFamily[]::new);
        densities = Arrays.stream(families)
                .map(ObservationFamily::newLogDensity)
                .toArray(ObservationFamily.LogDensity[]::new);
    }

    public ObservationModel model() {
        return model;
    }

    /** Sets the values of {@link ObservationModel#parameterNames} for the evaluations that follow. */
    public void setParameters(double[] values) {
        System.arraycopy(values, 0, inputs, inputs.length - values.length, values.length);
    }

    /**
     * The log-likelihood of all the observed cells in some rows.
     *
     * @param predictions for each row, the values of the read-outs
     * @throws InvalidPointException if a distribution's arguments are outside their domain
     */
    public double logLikelihood(List<DataRow> rows, double[][] predictions) {
        double total = 0;
        for (int row = 0; row < rows.size(); row++) {
            for (int measure = 0; measure < arguments.length; measure++) {
                total += logDensity(rows.get(row), measure, predictions[row]);
            }
        }
        return total;
    }

    /** An observation whose probability is 0, and the distribution under which it is. */
    public record Impossibility(String observation, String distribution) {}

    /** Describes each observation whose probability is 0. The stream is lazy, and must be used before the predictions change. */
    public Stream<Impossibility> impossible(List<DataRow> rows, double[][] predictions) {
        return IntStream.range(0, rows.size() * arguments.length)
                .filter(cell -> logDensity(
                                rows.get(cell / arguments.length),
                                cell % arguments.length,
                                predictions[cell / arguments.length])
                        == Double.NEGATIVE_INFINITY)
                .mapToObj(cell -> describeLatest(rows.get(cell / arguments.length), cell % arguments.length));
    }

    /** Says that an observation is impossible, and names its row. */
    String describe(DataRow row, int measure) {
        return Words.cut(model.measures().get(measure).name()) + " cannot be " + Words.number(row.cells()[measure])
                + " at " + model.describe(row);
    }

    private Impossibility describeLatest(DataRow row, int index) {
        Measure measure = model.measures().get(index);
        return new Impossibility(
                describe(row, index),
                "the " + measure.family().label() + " distribution has "
                        + DataRow.describe(
                                measure.family().keys(),
                                Arrays.stream(arguments[index])
                                        .<Object>mapToObj(value -> value)
                                        .toList()));
    }

    /**
     * Copies the arguments of a measure's distribution in one row into {@code out} from index {@code at} on. The first is NaN if the
     * model gives no distribution there, as may happen for an empty cell.
     */
    public void copyArguments(DataRow row, int measure, double[] readouts, double[] out, int at) {
        double[] values = uncheckedArguments(row, measure, readouts);
        System.arraycopy(values, 0, out, at, values.length);
        out[at] = families[measure].problem(values) == null ? values[0] : Double.NaN;
    }

    /** What one measure in one row adds to the log-likelihood, given the read-outs there. An empty cell adds 0. */
    public double logDensity(DataRow row, int measure, double[] readouts) {
        return row.has(measure) ? densities[measure].at(row.cells()[measure], arguments(row, measure, readouts)) : 0;
    }

    /**
     * The function from a particle to {@link #logDensity}, which is valid until the next call. Many particles have the same count, so
     * the densities of a measure with one read-out are remembered by its value.
     */
    IntToDoubleFunction logDensities(DataRow row, int measure, ReadoutColumns readouts) {
        if (onlyReadouts[measure] < 0) {
            return particle -> logDensity(row, measure, readouts.of(particle));
        }
        double[] values = readouts.column(onlyReadouts[measure]);
        int bits = Math.min(REMEMBERED_BITS, Integer.SIZE + 1 - Integer.numberOfLeadingZeros(values.length));
        Arrays.fill(rememberedReadouts, 0, 1 << bits, Double.NaN);
        return particle -> {
            double value = values[particle];
            int place = (int) ((Double.doubleToRawLongBits(value) * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - bits));
            if (rememberedReadouts[place] != value) {
                rememberedDensities[place] = logDensity(row, measure, readouts.of(particle));
                rememberedReadouts[place] = value;
            }
            return rememberedDensities[place];
        };
    }

    /** Computes and checks the arguments of a measure's distribution in one row. The array is reused. */
    double[] arguments(DataRow row, int index, double[] readouts) {
        double[] values = uncheckedArguments(row, index, readouts);
        String problem = families[index].problem(values);
        if (problem != null) {
            throw new InvalidPointException("for "
                    + Words.cut(model.measures().get(index).name()) + " at " + model.describe(row) + ", " + problem);
        }
        return values;
    }

    private double[] uncheckedArguments(DataRow row, int index, double[] readouts) {
        System.arraycopy(readouts, 0, inputs, 0, readouts.length);
        System.arraycopy(row.cells(), 0, inputs, readouts.length, row.cells().length);
        double[] values = arguments[index];
        for (int i = 0; i < values.length; i++) {
            values[i] = argumentFormulas[index][i].at(inputs);
        }
        return values;
    }
}
