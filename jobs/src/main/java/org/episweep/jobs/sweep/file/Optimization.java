package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;

/** The {@code optimize} key of a sweep: the formula to make largest or smallest, and the unknowns that may move. */
public record Optimization(Formula objective, boolean maximize, List<Unknown> unknowns, int starts, Location location)
        implements Serializable {
    public static final Column EVALUATIONS = Column.count("evaluations", "", "The trials that optimize made.");
    public static final Column STARTS_AGREEING =
            Column.count("starts_agreeing", "", "The starts that reached the best value.");
    public static final Column AT_BOUND = Column.text("at_bound", "The unknowns that ended on a bound.");

    private static final int MAX_UNKNOWNS = 30;
    private static final int DEFAULT_STARTS = 8;
    private static final int MAX_STARTS = 10_000;

    static Optimization read(Node node, SolverDescriptor solver, ReadingContext notation) {
        Node.Mapping goal = node.asMapping("optimize").allowing(List.of("maximize", "minimize", "over", "starts"));
        boolean maximize = goal.find("maximize").isPresent();
        if (maximize == goal.find("minimize").isPresent()) {
            throw goal.error("optimize needs exactly one of \"maximize\" and \"minimize\"");
        }
        Node.Mapping over = goal.require("over", "optimize").asMapping("over");
        if (over.entries().isEmpty() || over.entries().size() > MAX_UNKNOWNS) {
            throw over.error("over has " + Words.count(over.entries().size(), "name") + "; it must have from 1 to "
                    + MAX_UNKNOWNS);
        }
        List<Unknown> unknowns = new ArrayList<>();
        over.entries()
                .forEach((name, bounds) -> unknowns.add(Unknown.read(
                        name,
                        bounds instanceof Node.Mapping keys
                                ? keys.allowing(List.of("between", "scale")).require("between", name)
                                : bounds,
                        bounds instanceof Node.Mapping keys && Range.hasLogScale(keys),
                        over.locationOf(name),
                        "optimize",
                        solver,
                        notation)));
        String key = maximize ? "maximize" : "minimize";
        return new Optimization(
                notation.formula(goal.require(key, "optimize"), key),
                maximize,
                List.copyOf(unknowns),
                goal.find("starts")
                        .map(starts -> (int) ScalarReader.count(starts, "starts", 1, MAX_STARTS))
                        .orElse(DEFAULT_STARTS),
                goal.locationOf(key));
    }

    /** Whether the search maximises {@code log_likelihood} and nothing else, so that standard errors have a meaning. */
    public boolean isFit() {
        Formula likelihood = new Formula.Name(SweepData.LOG_LIKELIHOOD.name());
        return objective.equals(maximize ? likelihood : new Formula.Apply(Operator.NEGATE, likelihood));
    }

    /** The columns of the unknowns' standard errors, or none if the search is not a fit. */
    public List<Column> standardErrorColumns() {
        ColumnNames names = new ColumnNames(Stream.empty(), Stream.empty(), note -> {});
        return unknowns.stream()
                .filter(unknown -> isFit())
                .map(unknown -> Column.number(
                        names.claim(unknown.name() + "_se", "error"),
                        "",
                        "The standard error of " + unknown.name() + ", from the observed information."))
                .toList();
    }

    /** The columns that the search adds to {@code points}. */
    public List<Column> columns() {
        return Stream.concat(standardErrorColumns().stream(), Stream.of(EVALUATIONS, STARTS_AGREEING, AT_BOUND))
                .toList();
    }
}
