package org.episweep.solvers.compartment.file;

import java.util.List;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** The functions of a model's formulas that work along groups: {@code sum}, {@code min}, {@code max}, {@code cumsum} and {@code allocate}. */
final class AlongGroups {
    private final Terms terms;
    private final Groups groups;

    AlongGroups(Terms terms, Groups groups) {
        this.terms = terms;
        this.groups = groups;
    }

    /** The total of a call's first argument, over the groups that it names or else over all. */
    Quantity sum(Formula.Call call, Quantity value, Location line) {
        Axes all = groupsOf(value);
        Axes over = call.parts().size() == 1 ? all : Axes.NONE;
        for (Formula part : call.parts().subList(1, call.parts().size())) {
            over = over.with(Axes.of(groupOf(call.parts().get(0), value, part, "it cannot be summed over it", line)));
        }
        return new Quantity(terms.sum(value.term(), over), all.without(over), false, value.people(), List.of());
    }

    /** The value of {@code min(x, group)} or {@code max(x, group)}. */
    Quantity extreme(Formula.Apply apply, Quantity value, Location line) {
        Operator operator = apply.operator();
        Axis group = groupOf(
                apply.parts().get(0),
                value,
                apply.parts().get(1),
                "it has no " + operator.symbol() + " along it",
                line);
        return Quantity.of(
                GroupFunctions.extreme(terms, operator, value.term(), group),
                groupsOf(value).without(Axes.of(group)));
    }

    /** The value of {@code cumsum(x, group)}. */
    Quantity cumulativeSum(Formula.Call call, Quantity value, Location line) {
        Axis group = groupOf(call.parts().get(0), value, call.parts().get(1), "it has no running total along it", line);
        return new Quantity(
                GroupFunctions.cumulativeSum(terms, value.term(), group),
                value.groups().with(Axes.of(group)),
                value.each(),
                value.people(),
                List.of());
    }

    /** The value of {@code allocate(total, room, rank)}. */
    Quantity allocate(Quantity total, Quantity room, Quantity rank, Location line) {
        if (!total.isSingle()) {
            throw line.error(
                    "allocate shares out a single number, but its total is " + total.inWords() + "; take its sum");
        }
        Axes cells = groupsOf(room);
        Axes lacking = rank.groups().without(cells);
        if (!lacking.isEmpty()) {
            throw line.error(
                    "the rank of allocate varies by " + Words.list(lacking.names())
                            + " and its room does not, so the room could be for all of them together or for each; give a room for each");
        }
        Term limited =
                room.term().kind() == Term.Kind.STATE ? room.term() : GroupFunctions.finiteRoom(terms, room.term());
        return Quantity.of(GroupFunctions.allocate(terms, total.term(), limited, rank.term(), cells), cells);
    }

    private Axes groupsOf(Quantity value) {
        return value.each() ? groups.all() : value.groups();
    }

    /** The group that a formula names, which the value must vary by. */
    private Axis groupOf(Formula written, Quantity value, Formula name, String consequence, Location line) {
        Axis group = groups.named(name.toString(), line);
        if (!groupsOf(value).has(group)) {
            throw line.error(
                    Words.cut(written.toString()) + " does not vary by " + group.name() + ", so " + consequence);
        }
        return group;
    }
}
