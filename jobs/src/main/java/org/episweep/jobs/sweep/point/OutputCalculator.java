package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.schemas.Column;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.capability.AdvisingSolver;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.Target;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Computes a point's outputs at its current values, by running each solver and then the likelihood of any data and targets. */
final class OutputCalculator {
    /** Says in Spark's log, which {@code --verbose} shows, what kind of code runs the busy loops. */
    private static final Backend BACKEND =
            Backend.best(sentence -> LoggerFactory.getLogger(Backend.class).info(sentence));

    private final PointInputs inputs;
    private final List<SolverRunner> solvers;
    private final @Nullable LikelihoodRunner likelihood;
    private final @Nullable TargetRunner targets;
    private final Set<String> readByTargets;

    /** The rows of the stored tables that no solver writes, such as {@code fit}. */
    private final Results ownTables;

    private final Map<String, DetailRows> detailsByName = new LinkedHashMap<>();
    private final List<DetailRows> details;

    OutputCalculator(Sweep sweep, PointValues values, PointInputs inputs) {
        this.inputs = inputs;
        Sweep.Options keys = sweep.options();
        SolverOptions options = new SolverOptions(
                sweep.comparesNearbyPoints() ? SolverOptions.Accuracy.SMOOTH : SolverOptions.Accuracy.REPORTED,
                BACKEND);
        solvers = sweep.solvers().members().stream()
                .map(member -> new SolverRunner(sweep, member, options, values))
                .toList();
        likelihood = keys.data() == null
                ? null
                : new LikelihoodRunner(keys.data(), ownerOf(keys.data().table()), options, values);
        targets = keys.targets().isEmpty() ? null : new TargetRunner(keys.targets(), values);
        readByTargets = keys.targets().stream().flatMap(Target::names).collect(Collectors.toSet());
        Table[] own = keys.details().stream()
                .filter(table -> solvers.stream()
                        .noneMatch(solver -> solver.member().tables().contains(table)))
                .toArray(Table[]::new);
        ownTables = new Results(
                SolverDescriptor.builder("sweep", "").details(own).build(),
                Arrays.stream(own).map(Table::name).toList());
        for (Table table : keys.details()) {
            detailsByName.put(
                    table.name(),
                    ownRows(table.name())
                            .or(() -> ownerOf(table.name()).rows(table.name(), SolverRunner.Purpose.ANSWER))
                            .orElseThrow());
        }
        details = List.copyOf(detailsByName.values());
    }

    @Nullable
    LikelihoodRunner likelihood() {
        return likelihood;
    }

    @Nullable
    TargetRunner targets() {
        return targets;
    }

    /** The action that computes only the outputs among these names, for the trials of a search. */
    Runnable trialOf(Set<String> names) {
        List<SolverRunner> needed = solversGiving(names);
        boolean withLikelihood = names.contains(SweepData.LOG_LIKELIHOOD.name());
        return () -> compute(needed, withLikelihood, SolverRunner.Purpose.TRIAL);
    }

    /** Describes the observation or target that made {@code log_likelihood} -inf in a trial of these names, if one did. */
    @Nullable
    String firstImpossibility(Set<String> names) {
        return !names.contains(SweepData.LOG_LIKELIHOOD.name())
                ? null
                : Optional.ofNullable(likelihood)
                        .flatMap(LikelihoodRunner::firstImpossible)
                        .or(() -> Stream.ofNullable(targets)
                                .flatMap(TargetRunner::impossible)
                                .findFirst())
                        .orElse(null);
    }

    /** Describes every observation and target that was impossible in the latest trial, in words that are the same at any values. */
    List<String> impossibilities() {
        return Stream.concat(
                        Stream.ofNullable(likelihood).flatMap(LikelihoodRunner::impossible),
                        Stream.ofNullable(targets).flatMap(TargetRunner::impossible))
                .toList();
    }

    /** Gives the warnings of the solvers that can judge a point quickly, if the current values are valid. */
    void advise(Consumer<String> warnings) {
        for (SolverRunner solver : solvers) {
            if (inputs.problem() == null
                    && solver.member().solver() instanceof AdvisingSolver advising
                    && solver.point().problem().isEmpty()) {
                var unused = Outcome.of(() -> advising.warnings(solver.point()).forEach(warnings));
            }
        }
    }

    /** Whether any of these names is the output of a stochastic solver, or reads one. */
    boolean isStochastic(Set<String> names) {
        return solversGiving(names).stream()
                .anyMatch(solver -> solver.member().solver().descriptor().stochastic());
    }

    /** Computes every output, and fills no detail table. */
    void computeWithoutDetails() {
        compute(solvers, true, SolverRunner.Purpose.TRIAL);
    }

    /** Computes every output, and fills the detail tables. */
    void computeAnswer() {
        compute(solvers, true, SolverRunner.Purpose.ANSWER);
        ownTables.clear();
        if (likelihood != null) {
            ownRows(FitTable.NAME).ifPresent(likelihood::writeFit);
        }
        if (targets != null) {
            ownRows(Target.TABLE.name())
                    .ifPresent(rows -> Objects.requireNonNull(targets).write(targets.rows(), rows));
        }
        for (int i = 0; i < details.size(); i++) {
            // Counting the rows fails the point if a solver has left its last row unfinished.
            details.get(i).expect(details.get(i).size());
        }
    }

    /** Empties the detail tables, as a row that is not ok requires. */
    void clear() {
        solvers.forEach(SolverRunner::clear);
        ownTables.clear();
    }

    /** The rows of each detail table that the sweep stores, in the sweep's order. */
    List<DetailRows> details() {
        return details;
    }

    DetailRows details(String table) {
        return Objects.requireNonNull(detailsByName.get(table), table);
    }

    /** The rows of a table that no solver writes, if the sweep stores it. */
    Optional<DetailRows> ownRows(String table) {
        return ownTables.details(table);
    }

    /** If the current values are valid, has the solvers and the data look for mistakes there, and returns true. */
    boolean checkIfValid(Consumer<String> warnings) {
        if (inputs.problem() != null
                || solvers.stream().anyMatch(solver -> solver.point().problem().isPresent())) {
            return false;
        }
        Set<String> found = new LinkedHashSet<>();
        try {
            for (SolverRunner solver : solvers) {
                if (solver.member().solver() instanceof ModelBoundSolver bound) {
                    found.addAll(bound.warnings(solver.point()));
                } else {
                    solver.member().solver().checkSweep(solver.point());
                }
            }
            if (likelihood != null) {
                found.addAll(likelihood.checkData());
            }
        } catch (InvalidPointException | SolveFailedException e) {
            // The problem concerns this point alone, and its row will report it.
        }
        found.forEach(warnings);
        return true;
    }

    private SolverRunner ownerOf(String table) {
        return solvers.stream()
                .filter(solver -> solver.member().ownName(table).isPresent())
                .findFirst()
                .orElseThrow();
    }

    /** The solvers whose outputs are among these names, or are read by the targets if {@code log_likelihood} is. */
    private List<SolverRunner> solversGiving(Set<String> names) {
        Set<String> indirect = names.contains(SweepData.LOG_LIKELIHOOD.name()) ? readByTargets : Set.of();
        return solvers.stream()
                .filter(solver -> solver.member().outputs().stream()
                        .map(Column::name)
                        .anyMatch(name -> names.contains(name) || indirect.contains(name)))
                .toList();
    }

    private void compute(List<SolverRunner> needed, boolean withLikelihood, SolverRunner.Purpose purpose) {
        String problem = inputs.problem();
        if (problem != null) {
            throw new InvalidPointException(problem);
        }
        LikelihoodRunner compared = withLikelihood ? likelihood : null;
        if (compared != null) {
            compared.requireRows();
        }
        for (int i = 0; i < needed.size(); i++) {
            if (compared != null) {
                compared.solve(needed.get(i), purpose);
            } else {
                needed.get(i).solve(purpose);
            }
        }
        double ofData = compared == null ? 0 : compared.compute(purpose);
        if (withLikelihood && targets != null) {
            targets.compute(ofData);
        }
    }
}
