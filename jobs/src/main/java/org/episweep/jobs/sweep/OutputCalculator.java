package org.episweep.jobs.sweep;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.episweep.jobs.data.Likelihood;
import org.episweep.jobs.data.SweepData;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.BoundToModel;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.jspecify.annotations.Nullable;

/** All that gives a point's outputs at given values: each solver, and then the likelihood of the data. */
final class OutputCalculator {
    private final PointValues slots;
    private final PointInputs assignment;
    private final List<SolverRunner> all;
    private final @Nullable Fit fit;
    private final Map<String, DetailRows> stored = new LinkedHashMap<>();
    private final List<DetailRows> details;

    /** The data, and the solver that they are of. */
    private record Fit(SweepData data, Likelihood likelihood, SolverRunner source, Results results) {}

    OutputCalculator(Sweep sweep, PointValues slots, PointInputs assignment) {
        this.slots = slots;
        this.assignment = assignment;
        all = sweep.solvers().members().stream()
                .map(member -> new SolverRunner(sweep, member, slots))
                .toList();
        List<String> tables =
                sweep.options().details().stream().map(Table::name).toList();
        SweepData data = sweep.options().data();
        fit = data == null
                ? null
                : new Fit(
                        data,
                        new Likelihood(data, sweep.variables()::slot, slots.numbers(), slots.objects()),
                        all.stream()
                                .filter(stage ->
                                        stage.member().ownName(data.table()).isPresent())
                                .findFirst()
                                .orElseThrow(),
                        new Results(
                                SolverDescriptor.builder("data", "")
                                        .details(data.fitTable())
                                        .build(),
                                tables));
        for (String table : tables) {
            stored.put(
                    table,
                    all.stream()
                            .flatMap(stage -> stage.rows(table, true).stream())
                            .findFirst()
                            .orElseGet(() -> Objects.requireNonNull(fit)
                                    .results()
                                    .details(table)
                                    .orElseThrow()));
        }
        details = List.copyOf(stored.values());
    }

    /** What sets the outputs among these names at the current values, and does nothing more. */
    Runnable trial(Set<String> names) {
        List<SolverRunner> needed = giving(names);
        Fit compared = names.contains(SweepData.LOG_LIKELIHOOD.name()) ? fit : null;
        return () -> solve(needed, compared, false);
    }

    boolean isStochastic(Set<String> names) {
        return giving(names).stream()
                .anyMatch(stage -> stage.member().solver().descriptor().stochastic());
    }

    /** Sets every output, and fills the tables. */
    void answer() {
        solve(all, fit, true);
        for (int i = 0; i < details.size(); i++) {
            details.get(i).expect(details.get(i).size());
        }
    }

    void clear() {
        all.forEach(SolverRunner::clear);
        if (fit != null) {
            fit.results().clear();
        }
    }

    List<DetailRows> details() {
        return details;
    }

    DetailRows details(String table) {
        return Objects.requireNonNull(stored.get(table), table);
    }

    /** Has the solvers and the data look for mistakes at the current values, and returns whether those are valid. */
    boolean vet(Consumer<String> warnings) {
        if (assignment.problem() != null
                || all.stream().anyMatch(stage -> stage.point().problem().isPresent())) {
            return false;
        }
        Set<String> doubts = new LinkedHashSet<>();
        try {
            for (SolverRunner stage : all) {
                if (stage.member().solver() instanceof BoundToModel bound) {
                    doubts.addAll(bound.warnings(stage.point()));
                } else {
                    stage.member().solver().checkSweep(stage.point());
                }
            }
            if (fit != null) {
                doubts.addAll(fit.data().warnings(fit.source().point()));
            }
        } catch (InvalidPointException | SolveFailedException e) {
            // That concerns this point alone, and its row will say so.
        }
        doubts.forEach(warnings);
        return true;
    }

    private List<SolverRunner> giving(Set<String> names) {
        return all.stream()
                .filter(stage -> stage.member().outputs().stream().anyMatch(output -> names.contains(output.name())))
                .toList();
    }

    private void solve(List<SolverRunner> stages, @Nullable Fit compared, boolean answer) {
        String problem = assignment.problem();
        if (problem != null) {
            throw new InvalidPointException(problem);
        }
        if (compared != null) {
            compared.likelihood().pickRows();
        }
        for (int i = 0; i < stages.size(); i++) {
            stages.get(i).solve(answer);
        }
        if (compared != null) {
            compare(compared, answer);
        }
    }

    private void compare(Fit compared, boolean answer) {
        SolverRunner source = compared.source();
        Likelihood likelihood = compared.likelihood();
        if (compared.data().readsModel()) {
            source.naming(() -> likelihood.readModel(source.point(), source.revision()));
        } else {
            source.solve(answer);
            likelihood.readTable(source.rows(compared.data().table(), answer).orElseThrow());
        }
        compared.results().clear();
        slots.numbers()[slots.slotOfColumn(SweepData.LOG_LIKELIHOOD.name())] = likelihood.total(
                answer ? compared.results().details(SweepData.FIT).orElse(null) : null);
    }
}
