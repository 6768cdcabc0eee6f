package org.episweep.solvers.inference.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
    private final ObservationModel model;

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

    /** Describes the first observation whose probability is 0, if there is one. */
    public Optional<String> firstImpossible(List<DataRow> rows, double[][] predictions) {
        return impossible(rows, predictions)
                .findFirst()
                .map(found -> found.observation() + ", where " + found.distribution());
    }

    private Impossibility describeLatest(DataRow row, int index) {
        Measure measure = model.measures().get(index);
        return new Impossibility(
                Words.cut(measure.name()) + " cannot be " + Words.number(row.cells()[index]) + " at "
                        + model.describe(row),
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
