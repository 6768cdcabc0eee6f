package org.episweep.solvers.compartment;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.invasion.Block;
import org.episweep.solvers.compartment.invasion.Floquet;
import org.episweep.solvers.compartment.invasion.Invasion;
import org.episweep.solvers.compartment.invasion.Survival;
import org.episweep.solvers.compartment.invasion.SurvivalSearch;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.numerics.ode.Timeline;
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
     * @param compartment the name of an infected compartment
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
        double each = scenario.solve(bound -> survival(bound, introduction));
        if (introduction.cases() == 1) {
            return new Result(each, 1 - each);
        }
        double logExtinction = introduction.cases() == 0 ? 0 : introduction.cases() * FastMath.log1p(-each);
        return new Result(0 - FastMath.expm1(logExtinction), FastMath.exp(logExtinction));
    }

    /** The parameter that names the compartment. Without a model it has no choices and no default. */
    static Parameter introducedInto(List<String> infected) {
        Parameter parameter = Parameter.choice(
                "introduced_into", infected, "The infected compartment that they arrive in; by default the first.");
        return infected.isEmpty() ? parameter.asOptional() : parameter.withDefault(infected.get(0));
    }

    private static double survival(BoundModel bound, Introduction introduction) {
        Model model = bound.model();
        model.requirePeriod(NAME);
        InvalidPointException.check(introducedInto(model.infectedNames()), introduction.compartment());
        int first = model.infectedNames().indexOf(introduction.compartment());
        Invasion invasion = new Invasion(bound);
        List<Block> growing = invasion.blocks().stream()
                .filter(block -> invasion.leadsTo(first, block.member()) && Floquet.grows(block))
                .toList();
        if (growing.isEmpty()) {
            return 0;
        }
        int[] types = IntStream.range(0, model.infected().length)
                .filter(type -> invasion.leadsTo(first, type))
                .filter(type -> growing.stream().anyMatch(block -> invasion.leadsTo(type, block.member())))
                .toArray();
        SurvivalSearch search =
                new SurvivalSearch(new Survival(invasion, model.linearisation().events(), types));
        Timeline cycle = invasion.cycle();
        double[] survival = invasion.varies()
                ? search.periodic(cycle.backwardsFrom(Operator.mod(introduction.time(), cycle.length())))
                : search.constant();
        return survival[Arrays.binarySearch(types, first)];
    }
}
