package org.episweep.jobs;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;

/** A solver whose results are known in closed form, and which goes wrong on request. */
public final class ToySolver implements Solver {
    private static final long serialVersionUID = 1;

    private static final Parameter X = Parameter.number("x", Domain.NON_NEGATIVE, "days", "The input");
    private static final Parameter SCALE =
            Parameter.number("scale_factor", Domain.FINITE, "", "A factor").withDefault("1");
    private static final Parameter TERMS = Parameter.count("terms", Domain.between(0, 1e7), "", "Rows of detail")
            .withDefault("2");
    private static final Parameter WEIGHTS =
            Parameter.list("weights", Domain.NON_NEGATIVE, "", "Summed").asOptional();
    private static final Parameter MIXING =
            Parameter.matrix("mixing", Domain.FINITE, "", "Unused").asOptional();
    private static final Parameter MODE = Parameter.choice("mode", List.of("fine", "fail", "nan", "bug"), "What to do")
            .withDefault("fine");
    private static final Column SQUARE = Column.number("square", "per day", "scale_factor x^2");
    private static final Column TOTAL = Column.number("total", "", "The sum of the weights");
    private static final Column NOISE = Column.number("noise", "", "x plus a uniform draw");
    private static final Table MULTIPLES = Table.of(
            "multiples",
            "k x",
            Column.count("k", "", "From 0"),
            Column.number("value", "", "k x"),
            Column.text("parity", "Of k"));

    /** What later releases might make of it. */
    public enum Edition {
        FIRST,
        WITH_MORE_COLUMNS,
        WITH_OTHER_ROWS
    }

    public static volatile Edition edition = Edition.FIRST;

    /** Runs at the start of every solve, so that a test can count, delay or end those. */
    public static volatile Runnable beforeSolving = () -> {};

    @Override
    public SolverDescriptor descriptor() {
        SolverDescriptor.Builder toy =
                SolverDescriptor.builder("toy", "Squares a number").version(edition == Edition.WITH_OTHER_ROWS ? 2 : 1);
        if (edition == Edition.WITH_MORE_COLUMNS) {
            toy.parameters(Parameter.number("offset", Domain.FINITE, "", "New").withDefault("0"))
                    .outputs(Column.number("cube", "", "New"))
                    .details(Table.of("powers", "New", Column.count("k", "", "New")));
        }
        return toy.parameters(X, SCALE, TERMS, WEIGHTS, MIXING, MODE)
                .outputs(SQUARE, TOTAL, NOISE)
                .details(MULTIPLES)
                .build();
    }

    @Override
    public void solve(Point point, Results results) {
        beforeSolving.run();
        double x = point.number(X);
        results.set(SQUARE, point.number(SCALE) * x * x);
        results.set(NOISE, x + new SplittableRandom(point.seed()).nextDouble());
        if (point.has(WEIGHTS)) {
            results.set(TOTAL, Arrays.stream(point.list(WEIGHTS)).sum());
        }
        results.details(MULTIPLES.name()).ifPresent(rows -> {
            for (int k = 0; k < point.count(TERMS); k++) {
                rows.add(k).add(k * x).add(k % 2 == 0 ? "even" : "odd");
            }
        });
        switch (point.text(MODE)) {
            case "fail" -> throw new SolveFailedException("no convergence at " + x);
            case "nan" -> results.set(SQUARE, Double.NaN);
            case "bug" -> throw new IllegalStateException("a bug");
            default -> {}
        }
    }
}
