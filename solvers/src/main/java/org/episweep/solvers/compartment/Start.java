package org.episweep.solvers.compartment;

import java.util.OptionalInt;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.invasion.DiseaseFree;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.orbit.SettledStates;

/**
 * Where a run begins: from {@code initial}, or with {@code settle} from the state that {@code initial} leads to.
 *
 * @param cells the count in each cell
 * @param settledMultiple the periods in the cycle that the model has settled to; empty without {@code settle}
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Start(double[] cells, OptionalInt settledMultiple) {
    static final Parameter SETTLED_PHASE = Parameter.count(
                    "settled_phase",
                    Domain.between(-1e15, 1e15),
                    "",
                    "The period of the settled cycle to start in, counted from the one with the highest peak.")
            .withDefault("0");

    static final Column SETTLED_MULTIPLE =
            Column.count("settled_multiple", "", "The periods in the cycle that the model settles to.");

    private static final String WHILE_SETTLING = "while settling, ";

    /** The start of a scenario's run at this time. */
    static Start of(Scenario scenario, double time) {
        BoundModel whole = scenario.whole();
        whole.requireInitial();
        if (!whole.model().file().settles()) {
            return new Start(whole.initial(time), OptionalInt.empty());
        }
        try {
            return ModelMistake.asInvalidPoint(() -> settled(scenario, time));
        } catch (InvalidPointException invalid) {
            throw new InvalidPointException(WHILE_SETTLING + invalid.getMessage());
        } catch (SolveFailedException failed) {
            throw new SolveFailedException(WHILE_SETTLING + failed.getMessage());
        }
    }

    private static Start settled(Scenario scenario, double time) {
        BoundModel whole = scenario.whole();
        BoundModel settling = scenario.settling();
        if (!settling.model()
                .declared()
                .compartments()
                .equals(whole.model().declared().compartments())) {
            throw new InvalidPointException(
                    "settle changes a compartment's number of stages; keep that number the same as in the run");
        }
        DiseaseFree.requireSize(settling.model());
        SettledStates states = SettledStateCache.statesOf(settling, time, scenario.accuracy());
        return new Start(
                states.cells(scenario.settledPhase(), settling, whole, time), OptionalInt.of(states.periods()));
    }

    /** Adds the parameter and the output of {@code settle} to a solver's description, if its model has that key. */
    static SolverDescriptor.Builder describe(CompartmentSolver.Context context, SolverDescriptor.Builder solver) {
        return context.model().filter(model -> model.file().settles()).isPresent()
                ? solver.parameters(SETTLED_PHASE).outputs(SETTLED_MULTIPLE)
                : solver;
    }

    /** The scenario in the phase that a point asks for. */
    static Scenario inPhase(Scenario scenario, Point point) {
        return scenario.settles() ? scenario.inSettledPhase(point.count(SETTLED_PHASE)) : scenario;
    }

    /** Sets {@code settled_multiple}, if the model has {@code settle}. The run has just found it, so this costs only a look-up. */
    static void report(Scenario scenario, double time, Results results) {
        if (scenario.settles()) {
            results.set(SETTLED_MULTIPLE, of(scenario, time).settledMultiple().orElseThrow());
        }
    }
}
