package org.episweep.solvers.capability;

import java.util.List;
import java.util.Optional;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.Point;
import org.episweep.solvers.Solver;

/** A solver that helps a sweep to notice inputs that can be solved, but are unlikely to be what the user meant. */
public interface AdvisingSolver extends Solver {
    /** Returns a warning for each doubtful thing at a valid point. It is called for many points, and must be quick. */
    default List<String> warnings(Point point) {
        return List.of();
    }

    /**
     * The parameters that change the epidemic itself, and that a similar solver may lack. If a sweep sets one and
     * another of its solvers does not read it, the two solvers' columns describe different epidemics.
     */
    default List<Parameter> refinements() {
        return List.of();
    }

    /**
     * The parameters that the solver gained after its first release. Each has a default that changes nothing. An older sweep may
     * use one of these names for a value of its own, which the solver must then not read.
     */
    default List<Parameter> addedParameters() {
        return List.of();
    }

    /** The parameters that say which outcome's probability is wanted, and do not describe the unit that has the outcome. */
    default List<Parameter> outcomeParameters() {
        return List.of();
    }

    /** The parameter that is the largest first key in one of the solver's detail tables, if the table has such a limit. */
    default Optional<Parameter> largestKey(String table) {
        return Optional.empty();
    }

    /** What to change if data have a row that one of the solver's detail tables lacks. */
    default Optional<String> adviceOnMissingRow(String table) {
        return largestKey(table).map(limit -> "raise " + limit.name());
    }
}
