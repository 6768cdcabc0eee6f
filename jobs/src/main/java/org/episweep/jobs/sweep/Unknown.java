package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.Optional;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;

/** A name that {@code solve} or {@code optimize} searches for, and where to look. */
record Unknown(String name, ValueSource.SearchBounds interval, boolean logarithmic, Location location)
        implements Serializable {
    /** @param key the search's, for messages */
    static Unknown read(
            String name,
            Node between,
            boolean logarithmic,
            Location at,
            String key,
            SolverDescriptor solver,
            ReadingContext notation) {
        Optional<Parameter> parameter = solver.parameter(name);
        if (parameter.isPresent() && parameter.get().type() != ValueType.NUMBER) {
            throw at.error(key + " cannot search for " + name + ", which is "
                    + parameter.get().rule() + " and so cannot vary smoothly; make it an axis instead");
        }
        if (!(between instanceof Node.Sequence ends) || ends.items().size() != 2) {
            throw between.mismatch("between", "the two ends of the search, such as [0.01, 1]");
        }
        WrittenValue.Items interval =
                new WrittenValue.Items(new ValueSourceReader(name, parameter.orElse(null), ValueType.NUMBER, notation)
                        .read(ends)
                        .formulas());
        Unknown unknown = new Unknown(name, new ValueSource.SearchBounds(interval.formulas()), logarithmic, at);
        if (interval.isConstant()) {
            unknown.problem((double[]) interval.constant()).ifPresent(problem -> {
                throw between.error(problem);
            });
        }
        return unknown;
    }

    /** What is wrong with these two ends, if anything. */
    Optional<String> problem(double... ends) {
        return Double.isFinite(ends[1] - ends[0]) && ends[0] < ends[1] && (ends[0] > 0 || !logarithmic)
                ? Optional.empty()
                : Optional.of(
                        "between is [" + Words.number(ends[0]) + ", " + Words.number(ends[1]) + "]; both must be finite"
                                + (logarithmic ? " and, on a log scale, above 0" : "") + ", the lower first");
    }

    /** The value at a share of the way between the ends, which are met exactly. */
    double at(double share, double[] ends) {
        if (share == 0 || share == 1) {
            return ends[(int) share];
        }
        return logarithmic ? ends[0] * StrictMath.exp(share * logWidth(ends)) : ends[0] + share * (ends[1] - ends[0]);
    }

    /** The derivative of {@link #at}. */
    double slope(double share, double[] ends) {
        return logarithmic ? at(share, ends) * logWidth(ends) : ends[1] - ends[0];
    }

    private static double logWidth(double[] ends) {
        return StrictMath.log(ends[1]) - StrictMath.log(ends[0]);
    }
}
