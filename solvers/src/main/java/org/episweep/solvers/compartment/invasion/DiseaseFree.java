package org.episweep.solvers.compartment.invasion;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Dynamics;
import org.episweep.solvers.compartment.model.Flow;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.orbit.AttractorSearch;
import org.episweep.solvers.compartment.orbit.Orbit;
import org.episweep.solvers.compartment.orbit.PeriodMap;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.quadrature.GaussRule;
import org.jspecify.annotations.Nullable;

/** The population that infection arrives in: {@code disease_free}, or the equilibrium or cycle that it settles to. */
public final class DiseaseFree {

    /** How near its start a run must end, relatively, for the start to lie on a cycle. */
    private static final double RETURNED = 1e-10;

    private final Model model;
    private final Rates rates;
    private Timeline cycle;
    private double[] state;
    private @Nullable Curve curve;
    private boolean atRest = true;

    private DiseaseFree(BoundModel bound) {
        model = bound.model();
        cycle = bound.cycle();
        state = bound.diseaseFree();
        bound.requireDiseaseFree();
        rates = new Rates(bound);
        inspect();
    }

    /** Looks for mistakes, without the work of settling. */
    public static void check(BoundModel bound) {
        var unused = new DiseaseFree(bound);
    }

    static DiseaseFree of(BoundModel bound) {
        DiseaseFree found = new DiseaseFree(bound);
        if (!found.atRest) {
            found.settle(bound);
        }
        return found;
    }

    /** One period, cut wherever the rates or this state change sharply. */
    Timeline cycle() {
        return cycle;
    }

    boolean moves() {
        return curve != null;
    }

    /** The state at a time within the period, in an array that is reused. */
    double[] at(double time) {
        if (curve != null) {
            curve.at(time, state);
        }
        return state;
    }

    private void settle(BoundModel bound) {
        boolean forced = model.equations().forcedWithoutInfection();
        Orbit orbit = (forced ? ownCycle(bound) : Optional.<Orbit>empty()).orElseGet(() -> attractor(bound, forced));
        state = orbit.start();
        if (forced) {
            curve = orbit.curve();
            cycle = curve.steps();
        }
        inspect();
    }

    /** Seasonal births that balance deaths over a year give a cycle through every state, none of which attracts. */
    private Optional<Orbit> ownCycle(BoundModel bound) {
        Orbit own = new PeriodMap(Dynamics.of(bound), cycle).from(state);
        double[] end = own.end();
        return Optional.of(own)
                .filter(orbit -> IntStream.range(0, end.length)
                        .allMatch(i -> Math.abs(end[i] - state[i]) <= RETURNED * state[i]));
    }

    private Orbit attractor(BoundModel bound, boolean forced) {
        String unsettled =
                "without infection, the model does not settle from disease_free to an equilibrium or to a cycle of"
                        + " its own period; look for a population that grows or dies out, or a compartment that only counts";
        Optional<Orbit> found;
        try {
            found = new AttractorSearch(bound, cycle, forced, state)
                    .find(1, model.equations().linearWithoutInfection());
        } catch (SolveFailedException e) {
            throw new SolveFailedException(unsettled + " (on the way, " + e.getMessage() + ")");
        }
        return found.orElseThrow(() -> new SolveFailedException(unsettled));
    }

    /**
     * Refuses a model in which an empty compartment that is not listed as infected causes infection, as with relapse or
     * a reservoir. Linearising without it would give an R0 that is too low, and nothing to show it.
     */
    private void requireCarriersListed(double time, double[] healthy) {
        double trace = 1e-12 * Arrays.stream(healthy).sum();
        double[] probe = healthy.clone();
        for (int carrier : model.linearisation().possibleCarriers()) {
            if (healthy[carrier] > 0) {
                continue;
            }
            probe[carrier] = trace;
            double[] now = rates.unchecked(time, probe);
            probe[carrier] = 0;
            for (int i = 0; i < now.length; i++) {
                Flow flow = model.flows().get(i);
                if (now[i] > 0 && model.type(flow.to()) >= 0) {
                    String name = Words.cut(model.compartments().get(carrier));
                    throw new ModelMistake(
                            flow.location(),
                            name + " causes infection through " + flow.label()
                                    + " while nobody is infected, so it carries infection; add " + name
                                    + " to infected");
                }
            }
        }
    }

    private void inspect() {
        if (!model.equations().forcedWithoutInfection()) {
            inspect(0);
            return;
        }
        cycle.sample(GaussRule.THREE, (time, weight) -> inspect(time));
    }

    private void inspect(double time) {
        double[] now = rates.at(time, at(time));
        double[] net = new double[state.length + 1]; // the outside comes first
        double[] gross = new double[net.length];
        for (int i = 0; i < now.length; i++) {
            Flow flow = model.flows().get(i);
            if (now[i] > 0 && model.type(flow.to()) >= 0) {
                throw new ModelMistake(
                        flow.location(),
                        "there is infection in the disease-free state: " + flow.label() + " has the rate "
                                + Words.number(now[i], 6) + " while nobody is infected; this solver needs it to be 0");
            }
            net[flow.from() + 1] -= now[i];
            net[flow.to() + 1] += now[i];
            gross[flow.from() + 1] += now[i];
            gross[flow.to() + 1] += now[i];
        }
        for (int i = 1; i < net.length; i++) {
            atRest &= Math.abs(net[i]) <= 4e-15 * gross[i];
        }
        requireCarriersListed(time, state);
    }
}
