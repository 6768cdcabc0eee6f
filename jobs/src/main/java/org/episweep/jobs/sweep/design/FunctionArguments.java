package org.episweep.jobs.sweep.design;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;

/**
 * Chooses the arguments of a sweep that {@link SweepLoader#loadOpenFunction} loaded. It reads no file, and so can run on an
 * executor, where a SQL function first learns its argument's fields.
 */
public final class FunctionArguments {
    private FunctionArguments() {}

    /** The variable of exactly this name, or else the only one whose name differs from it in letter case. */
    public static Variable find(Sweep sweep, String name, Location at) {
        List<Variable> all = sweep.variables().inColumnOrder();
        List<Variable> similar = all.stream()
                .filter(variable -> variable.name().equalsIgnoreCase(name))
                .toList();
        return sweep.variables()
                .find(name)
                .or(() -> similar.size() == 1 ? Optional.of(similar.get(0)) : Optional.empty())
                .orElseThrow(() -> at.error(
                        name.matches("col[0-9]+")
                                ? "field " + name.substring(3)
                                        + " of the struct has no name; give it one, as in 1000 AS population"
                                : Words.unknown(
                                        "parameter",
                                        name,
                                        all.stream().map(Variable::name).toList())));
    }

    /** The same sweep, in which a caller gives these variables. It is refused unless they include all that the sweep leaves open. */
    public static Sweep bind(Sweep sweep, Collection<String> names, Location at) {
        List<String> missing = sweep.variables().withSource(ValueSource.Absent.class).stream()
                .filter(variable -> !names.contains(variable.name())
                        && (variable.parameter() == null
                                || !variable.parameter().optional()))
                .map(Variable::name)
                .toList();
        if (!missing.isEmpty()) {
            throw at.error("the struct needs a field for " + Words.list(missing));
        }
        return sweep.with(new VariableGraph(sweep.variables().inColumnOrder().stream()
                .map(variable -> names.contains(variable.name()) ? asArgument(variable, at) : variable)
                .toList()));
    }

    private static Variable asArgument(Variable variable, Location at) {
        ValueSource source = variable.source();
        if (source instanceof ValueSource.Sought || source instanceof ValueSource.FromCondition) {
            throw at.error(Words.cut(variable.name()) + " is "
                    + (source instanceof ValueSource.Sought ? "what the sweep searches for" : "a condition of the data")
                    + ", so it cannot be given");
        }
        ValueSource argument = new ValueSource.Argument(
                source.values().isEmpty() ? null : source.values().get(0));
        Column column = variable.column();
        ValueType type = variable.parameter() == null
                ? column.type()
                : variable.parameter().column().type();
        return new Variable(
                variable.name(),
                new Column(column.name(), type, column.unit(), column.meaning()),
                variable.parameter(),
                argument,
                variable.location());
    }
}
