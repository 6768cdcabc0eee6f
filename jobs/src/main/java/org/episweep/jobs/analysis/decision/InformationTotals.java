package org.episweep.jobs.analysis.decision;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** For each parameter, the totals of the options as its fitted curves predict them, from which the value of knowing it follows. */
final class InformationTotals implements DrawTotals<InformationTotals> {
    private static final long serialVersionUID = 1;

    private final List<Regressor> regressors;
    private final double[][][] coefficients;
    private final int options;
    private final List<OptionTotals> predicted;

    /** Starts the totals for the curves that {@link RegressionTotals#fit} gave. */
    InformationTotals(List<Regressor> regressors, double[][][] coefficients, int overValues, int options) {
        this.regressors = regressors;
        this.coefficients = coefficients;
        this.options = options;
        predicted = regressors.stream()
                .map(each -> new OptionTotals(overValues, options))
                .toList();
    }

    @Override
    public void add(double[][] gains, List<@Nullable Object> parameters) {
        double[][] fitted = new double[gains.length][options];
        for (int parameter = 0; parameter < regressors.size(); parameter++) {
            double[] basis = regressors.get(parameter).basis(parameters.get(parameter));
            for (int response = 0; response < gains.length * options; response++) {
                double sum = 0;
                for (int k = 0; k < basis.length; k++) {
                    sum += basis[k] * coefficients[parameter][response][k];
                }
                fitted[response / options][response % options] = sum;
            }
            predicted.get(parameter).add(fitted, parameters);
        }
    }

    @Override
    public void addAll(InformationTotals other) {
        IntStream.range(0, predicted.size()).forEach(i -> predicted.get(i).addAll(other.predicted.get(i)));
    }

    /** The expected value of partial perfect information: what the best single option loses against the best for each value. */
    double evppi(int parameter, int over) {
        return IntStream.range(0, options)
                .mapToDouble(option -> predicted.get(parameter).expectedLoss(over, option))
                .min()
                .orElseThrow();
    }
}
