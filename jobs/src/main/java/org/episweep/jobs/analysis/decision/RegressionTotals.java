package org.episweep.jobs.analysis.decision;

import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.inference.RegressionSpline;
import org.jspecify.annotations.Nullable;

/**
 * The sums from which each option's advantage over the first is regressed on each parameter in turn (Strong, Oakley and Brennan
 * 2014). The fitted curve estimates the advantage to expect if that one parameter were known.
 */
final class RegressionTotals implements DrawTotals<RegressionTotals> {
    private static final long serialVersionUID = 1;

    private final List<Regressor> regressors;
    private final int options;
    private long draws;

    /** For each parameter, the sum of its basis times that basis's transpose. */
    private final double[][][] products;

    /** For each parameter and each response, the sum of the basis times the response. A response is one option at one value of --over. */
    private final double[][][] weighted;

    private final double[] squares;

    RegressionTotals(List<Regressor> regressors, int overValues, int options) {
        this.regressors = regressors;
        this.options = options;
        products = regressors.stream()
                .map(each -> new double[each.spline().size()][each.spline().size()])
                .toArray(double[][][]::new);
        weighted = regressors.stream()
                .map(each -> new double[overValues * options][each.spline().size()])
                .toArray(double[][][]::new);
        squares = new double[overValues * options];
    }

    @Override
    public void add(double[][] gains, List<@Nullable Object> parameters) {
        draws++;
        double[] responses = new double[squares.length];
        Arrays.setAll(responses, i -> gains[i / options][i % options] - gains[i / options][0]);
        Arrays.setAll(squares, i -> squares[i] + responses[i] * responses[i]);
        for (int parameter = 0; parameter < regressors.size(); parameter++) {
            double[] basis = regressors.get(parameter).basis(parameters.get(parameter));
            for (int k = 0; k < basis.length; k++) {
                Sums.addMultiple(products[parameter][k], basis[k], basis);
            }
            for (int i = 0; i < responses.length; i++) {
                Sums.addMultiple(weighted[parameter][i], responses[i], basis);
            }
        }
    }

    @Override
    public void addAll(RegressionTotals other) {
        draws += other.draws;
        Sums.addMultiple(squares, 1, other.squares);
        for (int parameter = 0; parameter < regressors.size(); parameter++) {
            Sums.add(products[parameter], other.products[parameter]);
            Sums.add(weighted[parameter], other.weighted[parameter]);
        }
    }

    /** The coefficients of the fitted curve for each parameter and each response. */
    double[][][] fit() {
        double[][][] coefficients = new double[regressors.size()][squares.length][];
        for (int i = 0; i < coefficients.length; i++) {
            double[][] sums = weighted[i];
            RegressionSpline.Fitter fitter = regressors.get(i).spline().new Fitter(products[i], draws);
            Arrays.setAll(coefficients[i], response -> fitter.coefficients(sums[response], squares[response]));
        }
        return coefficients;
    }
}
