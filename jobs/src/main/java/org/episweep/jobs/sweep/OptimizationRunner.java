package org.episweep.jobs.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.jobs.search.Minimum;
import org.episweep.jobs.search.StandardErrors;
import org.episweep.schemas.Column;
import org.episweep.schemas.Status;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.jspecify.annotations.Nullable;

/** Finds, at one point, the values of the unknowns of {@code optimize} at which its objective is best. */
final class OptimizationRunner {
    /** Log-likelihoods that differ by less are the same fit for any purpose. */
    private static final double SAME_LIKELIHOOD = 0.01;

    private static final double SAME_SHARE = 1e-4;

    private final Optimization goal;
    private final List<Unknown> unknowns;
    private final Sample.Design starts;
    private final @Nullable EquationRunner inner;
    private final Runnable solveHere;
    private final PointInputs assignment;
    private final PointValues slots;
    private final BoundFormula objective;
    private final List<Function<double[], Object>> intervals;
    private final int[] places;
    private final double[][] ends;
    private long evaluations;
    private Outcome lastFailure = Outcome.OK;

    OptimizationRunner(
            Optimization goal,
            long seed,
            @Nullable EquationRunner inner,
            OutputCalculator stages,
            PointInputs assignment,
            PointValues slots) {
        this.goal = goal;
        this.inner = inner;
        this.assignment = assignment;
        this.slots = slots;
        unknowns = goal.unknowns();
        // Neither a point's stream nor the sample's.
        starts = new Sample("sobol", 0, unknowns.size(), RandomStreams.derive(seed, -2), List.of()).design();
        solveHere = stages.trial(goal.objective().names());
        objective = goal.objective().bind(slots::slotOfResult);
        intervals = unknowns.stream()
                .map(unknown -> new WrittenValue.Items(unknown.interval().formulas()).bind(assignment::slot))
                .toList();
        places = unknowns.stream()
                .mapToInt(unknown -> assignment.slot(unknown.name()))
                .toArray();
        ends = new double[places.length][];
    }

    void tryMiddle() {
        readEnds();
        moveTo(DoubleStream.generate(() -> 0.5).limit(places.length).toArray());
    }

    /** Leaves the unknowns at the answer, and sets the columns that describe the search. */
    void solve() {
        readEnds();
        for (int i = 0; i < ends.length; i++) {
            Optional<String> problem = unknowns.get(i).problem(ends[i]);
            if (problem.isPresent()) {
                throw new InvalidPointException("for " + unknowns.get(i).name() + ", " + problem.get());
            }
        }
        evaluations = 0;
        Minimum best = Minimum.search(
                        this::loss,
                        places.length,
                        goal.starts(),
                        starts::fill,
                        value -> goal.isFit() ? SAME_LIKELIHOOD : SAME_SHARE * Math.abs(value))
                .orElseThrow(this::nowhere);
        double[] place = best.place();
        set(Optimization.EVALUATIONS, (double) evaluations);
        set(Optimization.STARTS_AGREEING, best.agreeing());
        String onBound = IntStream.range(0, place.length)
                .filter(i -> place[i] == 0 || place[i] == 1)
                .mapToObj(i -> unknowns.get(i).name())
                .collect(Collectors.joining(", "));
        slots.objects()[slots.slotOfColumn(Optimization.AT_BOUND.name())] = onBound.isEmpty() ? null : onBound;
        if (goal.isFit()) {
            double[] errors = StandardErrors.standardErrors(this::loss, place);
            List<Column> columns = goal.standardErrorColumns();
            for (int i = 0; i < errors.length; i++) {
                set(columns.get(i), errors[i] * unknowns.get(i).slope(place[i], ends[i]));
            }
        }
        moveTo(place);
    }

    private RuntimeException nowhere() {
        String message = "none of " + Words.count(evaluations, "trial")
                + " within the bounds of optimize was usable; in the last, " + lastFailure.message();
        return lastFailure.status() == Status.INVALID
                ? new InvalidPointException(message)
                : new SolveFailedException(message);
    }

    /** The objective with the sign that makes less better, and infinite where a trial is not ok. */
    private double loss(double[] shares) {
        Cancellation.check();
        evaluations++;
        moveTo(shares);
        Outcome outcome = Outcome.of(() -> {
            if (inner != null) {
                inner.solve();
            }
            solveHere.run();
        });
        double value = objective.at(slots.numbers());
        double loss = goal.maximize() ? -value : value;
        if (outcome.status() == Status.OK && loss < Double.POSITIVE_INFINITY) {
            return loss;
        }
        lastFailure = outcome.status() != Status.OK
                ? outcome
                : new Outcome(Status.FAILED, Words.cut(goal.objective().toString()) + " was " + Words.number(value));
        return Double.POSITIVE_INFINITY;
    }

    private void readEnds() {
        Arrays.setAll(ends, i -> (double[]) intervals.get(i).apply(slots.numbers()));
    }

    private void moveTo(double[] shares) {
        for (int i = 1; i < places.length; i++) {
            slots.numbers()[places[i]] = unknowns.get(i).at(shares[i], ends[i]);
        }
        assignment.setUnknown(places[0], unknowns.get(0).at(shares[0], ends[0]));
    }

    private void set(Column column, double value) {
        slots.numbers()[slots.slotOfColumn(column.name())] = value;
    }
}
