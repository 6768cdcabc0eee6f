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
import org.episweep.jobs.sweep.design.BaselineCache;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.schemas.Column;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Status;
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

/** Computes a point's outputs at its current values, by running each solver, then the baseline and the sweep's own outputs, and then the likelihood. */
final class OutputCalculator {
    /** Says in Spark's log, which {@code --verbose} shows, what kind of code runs the busy loops. */
    private static final Backend BACKEND =
            Backend.best(sentence -> LoggerFactory.getLogger(Backend.class).info(sentence));

    private final PointInputs inputs;
    private final List<SolverRunner> allSolvers;

    /** The solvers that give the point's own outputs. With conditions there are none, since the likelihood runs them for each condition. */
    private final List<SolverRunner> solvers;

    private final @Nullable LikelihoodRunner likelihood;
    private final @Nullable TargetRunner targets;
    private final Set<String> readByTargets;
    private final SweepOutputs written;
    private final OutputFormulas formulas;
    private final @Nullable BaselineRunner baseline;
    private final Work everything;

    /** The rows of the stored tables that no solver writes, such as {@code fit}. */
    private final Results ownTables;

    private final Map<String, DetailRows> detailsByName = new LinkedHashMap<>();
    private final List<DetailRows> details;

    /**
     * What it takes to compute some of the outputs.
     *
     * @param formulas evaluates those of the sweep's own outputs that are needed
     */
    private record Work(List<SolverRunner> solvers, boolean withBaseline, Runnable formulas, boolean withLikelihood) {}

    OutputCalculator(Sweep sweep, PointValues values, PointInputs inputs) {
        this(sweep, values, inputs, false);
    }

    private OutputCalculator(Sweep sweep, PointValues values, PointInputs inputs, boolean inBaseline) {
        this.inputs = inputs;
        Sweep.Options keys = sweep.options();
        SolverOptions options = new SolverOptions(
                sweep.comparesNearbyPoints() ? SolverOptions.Accuracy.SMOOTH : SolverOptions.Accuracy.REPORTED,
                BACKEND);
        allSolvers = sweep.solvers().members().stream()
                .map(member -> new SolverRunner(sweep, member, options, values))
                .toList();
        solvers = keys.data() != null && keys.data().hasConditions() ? List.of() : allSolvers;
        likelihood = keys.data() == null
                ? null
                : new LikelihoodRunner(sweep, keys.data(), allSolvers, options, inputs, values);
        targets = keys.targets().isEmpty() ? null : new TargetRunner(keys.targets(), values);
        readByTargets = keys.targets().stream().flatMap(Target::names).collect(Collectors.toSet());
        written = keys.outputs();
        formulas = new OutputFormulas(written, values, inBaseline);
        baseline =
                inBaseline || written.baseline().isEmpty() ? null : new BaselineRunner(sweep, values, inputs, solvers);
        everything = new Work(solvers, true, formulas.evaluating(name -> true), true);
        Set<String> stored = keys.details().stream().map(Table::name).collect(Collectors.toSet());
        Table[] own = sweep.descriptor().details().stream()
                .filter(table -> stored.contains(table.name())
                        && !sweep.solvers().tables().contains(table))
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

    /** The action that computes these names once the values are the baseline's. It runs every solver, since any of them may fail there. */
    static Runnable ofBaseline(
            Sweep sweep, PointValues values, PointInputs inputs, List<SolverRunner> ofPoint, Set<String> names) {
        OutputCalculator calculator = new OutputCalculator(sweep, values, inputs, true);
        Work needed = calculator.workFor(names);
        if (needed.withLikelihood()) {
            Work work = new Work(calculator.solvers, false, needed.formulas(), true);
            return () -> calculator.compute(work, SolverRunner.Purpose.TRIAL);
        }
        List<BaselineCache> caches =
                sweep.solvers().members().stream().map(sweep::baselinesOf).toList();
        return () -> {
            calculator.requireInputs();
            for (int i = 0; i < calculator.solvers.size(); i++) {
                SolverRunner solver = calculator.solvers.get(i);
                if (solver.isStochastic()) {
                    solver.solveUnlessSolvedBy(ofPoint.get(i));
                } else {
                    solver.solveOnce(caches.get(i));
                }
            }
            needed.formulas().run();
        };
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
        Work work = workFor(names);
        return () -> compute(work, SolverRunner.Purpose.TRIAL);
    }

    /** Describes the observation or target that made {@code log_likelihood} -inf in a trial of these names, if one did. */
    @Nullable
    String firstImpossibility(Set<String> names) {
        return !workFor(names).withLikelihood()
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
        Work work = workFor(names);
        return (solvers.isEmpty() && work.withLikelihood() ? allSolvers : work.solvers())
                .stream().anyMatch(SolverRunner::isStochastic);
    }

    /** Computes every output, and fills no detail table. */
    void computeWithoutDetails() {
        compute(everything, SolverRunner.Purpose.TRIAL);
    }

    /** Computes every output, fills the detail tables, and returns a warning about the row or null. */
    @Nullable
    String computeAnswer() {
        compute(everything, SolverRunner.Purpose.ANSWER);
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
        return likelihood == null ? null : likelihood.warning().orElse(null);
    }

    /** Empties the detail tables, as a row that is not ok requires. */
    void clear() {
        allSolvers.forEach(SolverRunner::clear);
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
                || (likelihood != null && Outcome.of(likelihood::requireRows).status() != Status.OK)
                || solvers.stream().anyMatch(solver -> solver.point().problem().isPresent())) {
            return false;
        }
        Set<String> found = new LinkedHashSet<>();
        try {
            if (!solvers.isEmpty()) {
                checkSolvers(found);
            }
            if (likelihood != null) {
                likelihood.forEachCondition(comparison -> {
                    if (solvers.isEmpty()) {
                        allSolvers.forEach(solver -> solver.point().requireValid());
                        checkSolvers(found);
                    }
                    found.addAll(comparison.check());
                });
            }
        } catch (InvalidPointException | SolveFailedException e) {
            // The problem concerns this point alone, and its row will report it.
        }
        found.forEach(warnings);
        return true;
    }

    private void checkSolvers(Set<String> warnings) {
        for (SolverRunner solver : allSolvers) {
            if (solver.member().solver() instanceof ModelBoundSolver bound) {
                warnings.addAll(bound.warnings(solver.point()));
            } else {
                solver.member().solver().checkSweep(solver.point());
            }
        }
    }

    private SolverRunner ownerOf(String table) {
        return solvers.stream()
                .filter(solver -> solver.member().ownName(table).isPresent())
                .findFirst()
                .orElseThrow();
    }

    /** The least work that gives the outputs among these names. */
    private Work workFor(Set<String> names) {
        Set<String> direct = written.withDependencies(names);
        boolean withLikelihood = direct.contains(SweepData.LOG_LIKELIHOOD.name())
                || (solvers.isEmpty() && direct.contains(SweepData.FEWEST_EFFECTIVE.name()))
                || solvers.stream()
                        .anyMatch(solver -> likelihood != null
                                && likelihood.filters(solver)
                                && (gives(solver, direct) || direct.contains(SweepData.FEWEST_EFFECTIVE.name())));
        Set<String> all = withLikelihood
                ? written.withDependencies(
                        Stream.concat(direct.stream(), readByTargets.stream()).toList())
                : direct;
        return new Work(
                solvers.stream().filter(solver -> gives(solver, all)).toList(),
                written.outputs().stream()
                        .anyMatch(output -> all.contains(output.name())
                                && !output.baselineArguments().isEmpty()),
                formulas.evaluating(all::contains),
                withLikelihood);
    }

    private static boolean gives(SolverRunner solver, Set<String> names) {
        return solver.member().outputs().stream().map(Column::name).anyMatch(names::contains);
    }

    private void requireInputs() {
        String problem = inputs.problem();
        if (problem != null) {
            throw new InvalidPointException(problem);
        }
    }

    private void compute(Work work, SolverRunner.Purpose purpose) {
        requireInputs();
        LikelihoodRunner compared = work.withLikelihood() ? likelihood : null;
        if (compared != null) {
            compared.requireRows();
        }
        for (int i = 0; i < work.solvers().size(); i++) {
            if (compared != null) {
                compared.solve(work.solvers().get(i), purpose);
            } else {
                work.solvers().get(i).solve(purpose);
            }
        }
        if (work.withBaseline() && baseline != null) {
            baseline.compute();
        }
        double ofData = compared == null ? 0 : compared.compute(purpose);
        work.formulas().run();
        if (work.withLikelihood() && targets != null) {
            targets.compute(ofData);
            // The targets may read some outputs, and other outputs may read the likelihood.
            work.formulas().run();
        }
    }
}
