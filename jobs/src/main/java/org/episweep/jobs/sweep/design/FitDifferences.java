package org.episweep.jobs.sweep.design;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.episweep.jobs.rows.Cells;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;

/** Compares a sweep with the fit that it draws from, at each point of its grid. */
public final class FitDifferences {
    /** How many points of the grid are checked. Beyond them, a point without draws is an invalid row. */
    private static final int POINTS_CHECKED = 100_000;

    private FitDifferences() {}

    /** Refuses a point for which there are no draws at all, and warns of a parameter that the fit held at another value. */
    public static void check(Sweep sweep, Consumer<String> warnings) {
        Sample sample = sweep.options().sample();
        JointDraws draws = sample == null ? null : sample.draws();
        if (draws == null) {
            return;
        }
        PointValues values = new PointValues(sweep);
        PointInputs inputs = new PointInputs(sweep, values);
        Formula condition = sweep.options().where();
        WhereFilter where = condition == null ? null : new WhereFilter(condition, sweep.variables(), values.numbers());
        long stride = sweep.layout().sample().size() * sweep.layout().repetitions();
        List<String> changedTables = JointDraws.tablesOf(sweep.document()).entrySet().stream()
                .filter(table -> !draws.modelTables()
                        .getOrDefault(table.getKey(), table.getValue())
                        .equals(table.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        Set<String> warned = new HashSet<>();
        Set<List<Object>> seen = new HashSet<>();
        for (long point = 0; point < Math.min(sweep.points() / stride, POINTS_CHECKED); point++) {
            inputs.moveTo(point * stride);
            List<Object> selection = values.selection(draws.selectors());
            if ((where != null && where.value() == 0) || !seen.add(selection)) {
                continue;
            }
            JointDraws.Draws found = draws.bySelection().get(JointDraws.key(selection));
            if (found == null) {
                throw draws.location().error(draws.problemWith(selection) + "; correct that here, or fit it too");
            }
            changedTables.stream()
                    .filter(name -> found.fixed().containsKey(name)
                            && !found.fixed().get(name).written()
                            && warned.add(name))
                    .forEach(
                            name -> warnings.accept(
                                    draws.location() + ": the model's table " + Words.cut(name)
                                            + " has changed since the fit, so the draws may not suit it; fit again, or if the change is meant, set the table in this sweep"));
            found.fixed()
                    .forEach((name, fixed) -> sweep.variables()
                            .find(name)
                            .filter(variable -> fixed.written()
                                    || (variable.source() instanceof ValueSource.Given given
                                            && given.value().isConstant()))
                            .map(variable -> describe(variable, values))
                            .filter(here -> !here.equals(fixed.value()) && warned.add(name))
                            .ifPresent(here -> warnings.accept(draws.location() + ": the fit held " + Words.cut(name)
                                    + " at " + Words.cut(fixed.value()) + ", and here it "
                                    + (here.equals("null") ? "is left to its default" : "is " + Words.cut(here))
                                    + "; set it in this sweep, to either value")));
        }
    }

    private static String describe(Variable variable, PointValues values) {
        int slot = values.slotOfVariable(variable.name());
        return JointDraws.describe(
                Cells.boxed(variable.column().type(), values.numbers()[slot], values.objects()[slot]));
    }
}
