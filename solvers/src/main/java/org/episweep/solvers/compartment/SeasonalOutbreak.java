package org.episweep.solvers.compartment;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.invasion.DiseaseFree;
import org.episweep.solvers.compartment.invasion.Invasion;
import org.episweep.solvers.compartment.invasion.SurvivalSearch;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.hipparchus.util.FastMath;

/**
 * The chance that cases brought into a disease-free population on a given date start an outbreak.
 *
 * <p>Early on, cases act independently: a branching process with a type for each infected compartment, whose rates are
 * the derivatives of the flows at the disease-free state. The probability p that a case's line never dies out is the
 * largest periodic solution of the backward equations, -p_i' = sum of rate_i(t) (p after the event - p_i). It is 0 on
 * every date unless R0 is above 1. Results are good to 1e-8 relative, or 1e-13 absolute if that is more.
 */
public final class SeasonalOutbreak {
    static final String NAME = "seasonal-outbreak";
    static final Parameter INTRODUCTION_TIME = Parameter.number(
                    "introduction_time", Domain.FINITE, "time", "When the cases arrive, on the model's clock.")
            .withDefault("0");
    static final Parameter INTRODUCTIONS = Parameter.count(
                    "introductions", Domain.atLeast(0), "people", "How many cases arrive together.")
            .withDefault("1");

    /**
     * Cases that arrive together.
     *
     * @param time any time on the model's clock
     * @param compartment the name of an infected compartment or, if there are groups, of one of its cells, such as
     *     {@code I.child}
     */
    public record Introduction(double time, String compartment, long cases) {}

    /** The chances that infection never dies out, and that it does. They add up to 1. */
    public record Result(double outbreakProbability, double extinctionProbability) {}

    private SeasonalOutbreak() {}

    /**
     * Solves a model whose rates are constant or repeat with its period.
     *
     * @throws org.episweep.schemas.InputException if its rates depend on time and it has no period
     */
    public static Result solve(Scenario scenario, Introduction introduction) {
        InvalidPointException.check(INTRODUCTION_TIME, introduction.time());
        InvalidPointException.check(INTRODUCTIONS, (double) introduction.cases());
        double each = ModelMistake.asInvalidPoint(() -> survival(bound(scenario), introduction));
        if (introduction.cases() == 1) {
            return new Result(each, 1 - each);
        }
        double logExtinction = introduction.cases() == 0 ? 0 : introduction.cases() * FastMath.log1p(-each);
        return new Result(0 - FastMath.expm1(logExtinction), FastMath.exp(logExtinction));
    }

    /** Returns the parameter that names the cell in which cases arrive. With groups it has no default. */
    static Parameter introducedInto(Optional<Model> model) {
        List<String> cells =
                model.map(each -> each.derived().infectedCellNames()).orElse(List.of());
        Parameter parameter = Parameter.choice(
                "introduced_into",
                cells,
                "The infected compartment that they arrive in, by default the first; with groups, a cell such as I.child.");
        return model.isEmpty()
                ? parameter.asOptional()
                : model.get().file().groups().all().isEmpty() ? parameter.withDefault(cells.get(0)) : parameter;
    }

    /** Returns the model with its switches off. It must repeat with its period. */
    static BoundModel bound(Scenario scenario) {
        BoundModel bound = scenario.beforeInfection(OptionalDouble.empty());
        bound.model().requirePeriod(NAME, "");
        return bound;
    }

    /** Returns the chance that the line of one introduced case never dies out. */
    private static double survival(BoundModel bound, Introduction introduction) {
        Model model = bound.model();
        InvalidPointException.check(introducedInto(Optional.of(model)), introduction.compartment());
        int first = model.type(
                Model.firstStages(model.declared().infected())[
                        model.derived().infectedCellNames().indexOf(introduction.compartment())]);
        Invasion invasion = new Invasion(bound, DiseaseFree.settled(bound), true);
        if (invasion.isImpossible(first)) {
            throw new InvalidPointException("introduced_into is " + Words.cut(introduction.compartment())
                    + ", whose group is empty in the disease-free state; choose another");
        }
        return SurvivalSearch.chance(invasion, first, introduction.time());
    }
}
