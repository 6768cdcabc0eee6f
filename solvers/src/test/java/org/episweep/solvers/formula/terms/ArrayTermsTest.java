package org.episweep.solvers.formula.terms;

import static java.lang.StrictMath.log;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.bounds.Interval;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Operations on arrays by town, age and risk, against plain indexing, finite differences and sampling. */
class ArrayTermsTest {
    private static final int TOWNS = 2;
    private static final int RISKS = 3;

    private final Terms terms = new Terms(Location.of("test"));
    private final Random random = new Random(9);
    private final Axis town = new Axis("town", TOWNS, 0);
    private final Axis risk = new Axis("risk", RISKS, 2);

    /** The sizes reach unrolled, small and general products. */
    @ParameterizedTest
    @ValueSource(ints = {2, 17, 26})
    void operationsAlongAMiddleAxisMatchPlainIndexing(int ages) {
        Axis age = new Axis("age", ages, 1);
        Axis column = age.as(Axis.Role.COLUMN);
        Term x = terms.state(1, Axes.of(town, age, risk));
        Term matrix = terms.parameter(0, Axes.of(age, column));
        double[] p = sparse(ages * ages);
        double[] y = random.doubles(1 + x.axes().size()).toArray();
        int size = x.axes().size();
        double[] product = new double[size];
        double[] transposed = new double[size];
        double[] shifted = new double[size];
        double[] totals = new double[TOWNS * RISKS];
        double[] weighted = new double[size];
        for (int i = 0; i < size; i++) {
            int a = i / RISKS % ages;
            for (int b = 0; b < ages; b++) {
                product[i] += p[a * ages + b] * y[1 + i + (b - a) * RISKS];
                transposed[i] += 2 * p[b * ages + a] * y[1 + i + (b - a) * RISKS];
            }
            shifted[i] = a == 0 ? 0 : y[1 + i - RISKS];
            totals[i / RISKS / ages * RISKS + i % RISKS] += y[1 + i];
            weighted[i] = y[1 + i] * a + (i % RISKS == 1 ? 2 : 0);
        }
        Term byAge = terms.times(x, terms.position(age));
        Term varying = terms.times(terms.time(), terms.swap(matrix, age, column));
        assertValues(
                List.of(
                        terms.mix(matrix, x, age),
                        terms.mix(varying, x, age),
                        terms.shift(x, age),
                        terms.sum(x, Axes.of(age)),
                        terms.plus(byAge, terms.where(terms.isAt(risk, 1), terms.time())),
                        terms.sum(terms.state(1, Axes.of(age)), Axes.of(age, risk))),
                p,
                y,
                product,
                transposed,
                shifted,
                totals,
                weighted,
                new double[] {RISKS * Arrays.stream(y, 1, 1 + ages).sum()});
    }

    @ParameterizedTest
    @CsvSource({"-1, 0, 0", "0, 0, 0", "4.9, 0, 0", "5, 0, 1", "99, 0, 2", "-1, 1, 0", "0, 1, 1", "5, 1, 2", "99, 1, 2"
    })
    void aLookUpTakesTheLastEdgeReached(double key, int ahead, int entry) {
        double[] p = {0, 5, 8, 10, 11, 20, 21, 30, 31};
        assertValues(
                List.of(lookUp(ahead)), p, new double[] {key}, new double[] {10 * (entry + 1), 10 * (entry + 1) + 1});
    }

    @Test
    void boundsOnALookUpCoverEveryEntryWithinReach() {
        Program program = new Program(List.of(lookUp(0)));
        TermBounds bounds = new TermBounds(program, new double[] {0, 5, 8, 10, 11, 90, 1, 30, 31});
        bounds.over(0, 0, new double[] {1}, new double[] {9});
        assertThat(List.of(bounds.output(0), bounds.output(1)))
                .containsExactly(new Interval(10, 90), new Interval(1, 31));
        assertThat(bounds.branch(program.outputSlots()[0])).isNaN();
        bounds.over(0, 0, new double[] {5}, new double[] {7});
        assertThat(bounds.output(0)).isEqualTo(new Interval(90, 90));
        assertThat(bounds.branch(program.outputSlots()[0])).isNotNaN();
    }

    /** The matrix [[1, 2], [3, 2]] has the eigenvalues 4 and -1. */
    @Test
    void theRadiusOfAStackedMatrixScalesWithTime() {
        Axes square = Axes.of(town, town.as(Axis.Role.COLUMN));
        Term matrix =
                terms.stack(square, Stream.of(1, 2, 3, 2).map(terms::constant).toList());
        Term radius = terms.radius(terms.times(matrix, terms.time()), town);
        assertValues(List.of(radius), new double[0], new double[0], new double[] {8});
        TermBounds bounds = new TermBounds(new Program(List.of(radius)), new double[0]);
        bounds.over(1, 3, new double[0], new double[0]);
        assertThat(new double[] {bounds.output(0).low(), bounds.output(0).high()})
                .containsExactly(new double[] {4, 12}, within(1e-12));
    }

    @Test
    void derivativesByGroupMatchFiniteDifferences() {
        Term x = terms.state(0, Axes.of(town, risk));
        Term rate = infectionRate(x);
        double[] p = random.doubles(RISKS * RISKS).toArray();
        double[] y = random.doubles(x.axes().size()).toArray();
        Map<Axes, Term> pieces = new Derivatives(terms, List.of(rate)).by(x).get(0);
        for (int source = 0; source < y.length; source++) {
            double[] slopes = new double[y.length];
            for (Map.Entry<Axes, Term> piece : pieces.entrySet()) {
                addColumn(slopes, source, x.axes(), piece.getKey(), piece.getValue(), values(piece.getValue(), p, y));
            }
            double[] above = values(rate, p, moved(y, source, 1e-5));
            double[] below = values(rate, p, moved(y, source, -1e-5));
            assertThat(slopes)
                    .containsExactly(
                            IntStream.range(0, y.length)
                                    .mapToDouble(i -> (above[i] - below[i]) / 2e-5)
                                    .toArray(),
                            within(1e-8));
        }
    }

    /** The rate rises with every state variable, so its exact bounds are its values at the two extreme states. */
    @Test
    void boundsOnARisingRateAreTight() {
        Term rate = infectionRate(terms.state(0, Axes.of(town, risk)));
        double[] p = sparse(RISKS * RISKS);
        double[] least = random.doubles(TOWNS * RISKS, 0, 1).toArray();
        double[] most = random.doubles(TOWNS * RISKS, 1, 2).toArray();
        TermBounds bounds = new TermBounds(new Program(List.of(rate)), p);
        bounds.over(2, 2, least, most);
        assertThat(IntStream.range(0, least.length)
                        .mapToDouble(i -> bounds.output(i).low())
                        .toArray())
                .containsExactly(values(rate, p, least), within(1e-13));
        assertThat(IntStream.range(0, least.length)
                        .mapToDouble(i -> bounds.output(i).high())
                        .toArray())
                .containsExactly(values(rate, p, most), within(1e-13));
    }

    @Test
    void recomputingOnlyWhatDependsOnAChangeGivesTheFullResult() {
        Term x = terms.state(0, Axes.of(town, risk));
        Term rate = infectionRate(x);
        Program program = new Program(List.of(rate));
        double[] p = sparse(RISKS * RISKS);
        double[] y = random.doubles(x.axes().size()).toArray();
        Program.Evaluator point = program.bind(p);
        point.interpret(2, y);
        Cones graph = new Cones(program, point);
        for (int cell = 0; cell < y.length; cell++) {
            y[cell] += 1;
            for (int slot : graph.downstream(program.slot(x) + cell)) {
                point.compute(slot, 2, y);
            }
            assertThat(Arrays.stream(program.outputSlots())
                            .mapToDouble(slot -> point.slots()[slot])
                            .toArray())
                    .containsExactly(values(rate, p, y));
            Program.Evaluator fresh = program.bind(p);
            int output = program.outputSlots()[cell];
            for (int slot : graph.upstream(output)) {
                fresh.compute(slot, 2, y);
            }
            assertThat(fresh.slots()[output]).isEqualTo(values(rate, p, y)[cell]);
        }
    }

    /** The matrix is [[2, -1], [-3, 4]], and the state ranges from (-1, 1) to (2, 3). */
    @Test
    void boundsAllowForNegativeValues() {
        Term x = terms.state(0, Axes.of(town));
        Term matrix = terms.parameter(0, Axes.of(town, town.as(Axis.Role.COLUMN)));
        Term growth = Cancellations.removed(
                terms, terms.apply(Operator.LOG, terms.plus(terms.constant(1), terms.state(1, Axes.NONE))));
        Program program = new Program(List.of(
                terms.mix(matrix, x, town),
                terms.shift(x, town),
                terms.radius(terms.times(matrix, terms.time()), town),
                growth));
        TermBounds bounds = new TermBounds(program, new double[] {2, -1, -3, 4});
        bounds.over(1, 2, new double[] {-1, 1}, new double[] {2, 3});
        assertThat(Arrays.stream(program.outputSlots()).mapToDouble(bounds::low).toArray())
                .containsExactly(new double[] {-5, -2, 0, -1, 0, log(2)}, within(1e-15));
        assertThat(Arrays.stream(program.outputSlots())
                        .mapToDouble(bounds::high)
                        .map(high -> Math.min(high, 99))
                        .toArray())
                .containsExactly(new double[] {3, 15, 0, 2, 99, log(4)}, within(1e-15));
    }

    @Test
    void aReusedEvaluatorForgetsThePreviousPoint() {
        Axes square = Axes.of(risk, risk.as(Axis.Role.COLUMN));
        Term fixed = terms.mix(terms.parameter(0, square), terms.parameter(square.size(), Axes.of(risk)), risk);
        Term rate = terms.times(terms.apply(Operator.EXP, fixed), infectionRate(terms.state(0, Axes.of(town, risk))));
        Program program = new Program(List.of(rate));
        double[] p = new double[square.size() + RISKS];
        double[] y = random.doubles(TOWNS * RISKS).toArray();
        EvaluatorPool pool = EvaluatorPool.reusing(Backend.PLAIN);
        Program.Evaluator first = pool.evaluator(program, p);
        assertThat(pool.evaluator(program, p)).isNotSameAs(first);
        for (int changed = p.length - 1; changed >= 0; changed--) {
            p[changed] = random.nextDouble();
            pool.nextPoint();
            Program.Evaluator point = pool.evaluator(program, p);
            assertThat(point).isSameAs(first);
            assertThat(point.interpret(2, y)).containsExactly(values(rate, p, y));
        }
    }

    /** A table of three entries, each by town, whose key is state variable 0. */
    private Term lookUp(int ahead) {
        Axis entry = new Axis("entry", 3, -1);
        return terms.lookUp(
                terms.state(0, Axes.NONE),
                terms.parameter(0, Axes.of(entry)),
                terms.parameter(3, Axes.of(entry, town)),
                ahead);
    }

    /** A rate that reads its own cell, the other risk groups through a matrix, and the other towns through a sum. */
    private Term infectionRate(Term x) {
        Term contacts = terms.parameter(0, Axes.of(risk, risk.as(Axis.Role.COLUMN)));
        Term squares = terms.times(x, x);
        return terms.plus(
                terms.times(x, terms.mix(contacts, squares, risk)),
                terms.sum(terms.mix(contacts, x, risk), Axes.of(town)));
    }

    /** Adds one piece's derivatives with respect to the cell {@code source} to the derivative of each cell. */
    private static void addColumn(double[] slopes, int source, Axes cells, Axes diagonal, Term piece, double[] values) {
        for (int cell = 0; cell < slopes.length; cell++) {
            int element = 0;
            boolean onDiagonal = true;
            for (Axis axis : cells.all()) {
                element += cells.position(cell, axis) * piece.axes().stride(axis)
                        + cells.position(source, axis) * piece.axes().stride(axis.as(Axis.Role.SOURCE));
                onDiagonal &= !diagonal.has(axis) || cells.position(cell, axis) == cells.position(source, axis);
            }
            slopes[cell] += onDiagonal ? values[element] : 0;
        }
    }

    private static double[] moved(double[] y, int index, double change) {
        double[] copy = y.clone();
        copy[index] += change;
        return copy;
    }

    private double[] sparse(int count) {
        return random.doubles(count).map(value -> value < 0.4 ? 0 : value).toArray();
    }

    private static double[] values(Term term, double[] parameters, double[] state) {
        return new Program(List.of(term)).bind(parameters).interpret(2, state);
    }

    /** Checks both the interpreter and the compiled code at time 2. */
    private static void assertValues(List<Term> outputs, double[] parameters, double[] state, double[]... arrays) {
        double[] expected =
                Arrays.stream(arrays).flatMapToDouble(Arrays::stream).toArray();
        Program program = new Program(outputs);
        assertThat(program.bind(parameters).interpret(2, state)).containsExactly(expected, within(1e-12));
        double[] compiled = new double[expected.length];
        program.bind(parameters).at(2, state, compiled);
        assertThat(compiled).containsExactly(expected, within(1e-12));
    }
}
