package org.episweep.solvers.compartment.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.formula.Term;

/**
 * What a model file says, with its names resolved.
 *
 * @param infected indices of compartments, in the order that the file lists them
 * @param lines where each compartment and parameter is declared
 * @param diseaseFree empty if the file has no such key
 */
record Declarations(
        Location location,
        List<String> compartments,
        List<Integer> infected,
        List<Parameter> parameters,
        Map<String, Location> lines,
        Optional<Stated> period,
        List<Flow> flows,
        List<Scope.Schedule> schedules,
        List<Stated> initial,
        List<Stated> diseaseFree) {

    /** A formula and its line. */
    record Stated(Term term, Location location) {}
}
