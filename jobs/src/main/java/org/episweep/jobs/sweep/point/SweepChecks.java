package org.episweep.jobs.sweep.point;

import java.util.function.Consumer;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.SweepLoader;
import org.episweep.jobs.sweep.design.Variable;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.solvers.Catalogue;

/**
 * The checks of a sweep that come after its fingerprint is known, and that need a point's values. A check that a release
 * adds belongs here, because these are skipped for a finished folder and so cannot turn one away.
 */
public final class SweepChecks {
    /** How many ids are tried in search of a valid point to check. */
    private static final int POINTS_SEARCHED = 1000;

    private SweepChecks() {}

    /** Loads a sweep, and checks everything that can be checked without solving a point. */
    public static Sweep loadChecked(SweepFile file, Catalogue catalogue, Consumer<String> warnings) {
        Sweep sweep = SweepLoader.load(file, catalogue, warnings);
        check(sweep, warnings);
        return sweep;
    }

    /** Has the solvers and the data look for mistakes at the sweep's first valid point. */
    public static void check(Sweep sweep, Consumer<String> warnings) {
        sweep.variables().withSource(ValueSource.FromRows.class).forEach(column -> requireNotIgnored(sweep, column));
        PointSolver points = new PointSolver(sweep);
        for (long id = 0; id < Math.min(sweep.points(), POINTS_SEARCHED); id++) {
            if (points.checkIfValid(id, warnings)) {
                return;
            }
        }
    }

    /** Refuses an unread column of numbers that has the name of a model's definition, since it looks as if it set that. */
    private static void requireNotIgnored(Sweep sweep, Variable column) {
        SweepData data = sweep.options().data();
        boolean isRead = column.parameter() != null
                || sweep.variables().dependingOn(column.name()).size() > 1
                || (data != null && data.selectors().contains(column.name()));
        if (!isRead && column.column().type().isNumeric()) {
            sweep.solvers().requireSettable(column.name(), column.location());
        }
    }
}
