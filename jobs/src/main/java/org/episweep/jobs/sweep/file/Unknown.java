package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.inference.ParameterSpace;

/** A name that {@code solve} or {@code optimize} searches for, with the formulas for its bounds. */
public record Unknown(String name, ValueSource.SearchBounds bounds, boolean logarithmic, Location location)
        implements Serializable {
    /**
     * Reads an unknown's bounds, and refuses constant ones that are out of order or outside its domain.
     *
     * @param key the sweep file's key, "solve" or "optimize", for messages
     */
    static Unknown read(
            String name,
            Node between,
            boolean logarithmic,
            Location at,
            String key,
            SolverDescriptor solver,
            ReadingContext context) {
        Optional<Parameter> parameter = solver.parameter(name);
        if (parameter.isPresent() && parameter.get().type() != ValueType.NUMBER) {
            throw at.error(key + " cannot search for " + name + ", which is "
                    + parameter.get().rule() + " and so cannot vary smoothly; make it an axis instead");
        }
        if (!(between instanceof Node.Sequence ends) || ends.items().size() != 2) {
            throw between.mismatch("between", "the two ends of the search, such as [0.01, 1]");
        }
        WrittenValue.Items bounds =
                new WrittenValue.Items(new ValueSourceReader(name, parameter.orElse(null), ValueType.NUMBER, context)
                        .read(ends)
                        .formulas());
        Unknown unknown = new Unknown(name, new ValueSource.SearchBounds(bounds.formulas()), logarithmic, at);
        if (bounds.isConstant()) {
            unknown.bind(none -> -1).apply(new double[0]).problem().ifPresent(problem -> {
                throw between.error(problem);
            });
        }
        return unknown;
    }

    /** The function that computes this unknown's bounds from the slots of a point. */
    public Function<double[], ParameterSpace.Dimension> bind(ToIntFunction<String> slots) {
        BoundFormula low = bounds.formulas().get(0).bind(slots);
        BoundFormula high = bounds.formulas().get(1).bind(slots);
        return values -> new ParameterSpace.Dimension(name, low.at(values), high.at(values), logarithmic);
    }
}
