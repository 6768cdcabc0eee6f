package org.episweep.jobs.sweep.point;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.FitDifferences;
import org.episweep.jobs.sweep.design.Permutation;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.SweepLoader;
import org.episweep.jobs.sweep.design.UnreadRefinements;
import org.episweep.jobs.sweep.design.UnusedData;
import org.episweep.jobs.sweep.design.Variable;
import org.episweep.jobs.sweep.file.AddedParameters;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.capability.AdvisingSolver;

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
        List<Variable> columns = sweep.variables().withSource(ValueSource.FromRows.class);
        columns.forEach(column -> requireNotIgnored(sweep, column));
        AddedParameters.warnOfColumns(
                sweep.solvers(),
                sweep.document(),
                columns.stream().map(Variable::name).toList(),
                warning -> warnings.accept(sweep.document().locationOf("rows") + ": " + warning));
        UnreadRefinements.warn(sweep, warnings);
        FitDifferences.check(sweep, warnings);
        SweepData data = sweep.options().data();
        if (data != null) {
            UnusedData.report(sweep, data, sweep.dataReport().orElseThrow());
            requireRoomForFit(sweep, data);
        }
        PointSolver points = new PointSolver(sweep);
        if (sweep.solvers().members().stream().anyMatch(member -> member.solver() instanceof AdvisingSolver)) {
            Set<String> advice = new LinkedHashSet<>();
            Permutation scattered = new Permutation(sweep.points(), 0);
            LongStream.range(0, Math.min(sweep.points(), POINTS_SEARCHED))
                    .forEach(index -> points.advise(scattered.at(index), advice::add));
            advice.forEach(warning -> warnings.accept(sweep.document().locationOf("parameters") + ": " + warning));
        }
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

    /** Refuses data whose {@code fit} table would be too long, which would otherwise show only after the work. */
    private static void requireRoomForFit(Sweep sweep, SweepData data) {
        Table fit = data.fitTable().table();
        int most = Limits.detailRows(fit.columns().size());
        if (sweep.options().details().stream().anyMatch(table -> table.name().equals(fit.name()))
                && data.mostObservations() > most) {
            throw sweep.document()
                    .locationOf("data")
                    .error("a point has " + Words.count(data.mostObservations(), "observation")
                            + ", past the fit table's limit of " + Words.count(most)
                            + " rows; leave fit out of details, as with \"details: []\"");
        }
    }
}
