package org.episweep.jobs.sweep.point;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.capability.AdvisingSolver;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Computes a point's outputs at its current values, by running each solver and then the likelihood of any data. */
final class OutputCalculator {
    /** Says in Spark's log, which {@code --verbose} shows, what kind of code runs the busy loops. */
    private static final Backend BACKEND =
            Backend.best(sentence -> LoggerFactory.getLogger(Backend.class).info(sentence));

    private final PointInputs inputs;
    private final List<SolverRunner> solvers;
    private final @Nullable LikelihoodRunner likelihood;
    private final Map<String, DetailRows> detailsByName = new LinkedHashMap<>();
    private final List<DetailRows> details;

    OutputCalculator(Sweep sweep, PointValues values, PointInputs inputs) {
        this.inputs = inputs;
        SolverOptions options = new SolverOptions(
                sweep.comparesNearbyPoints() ? SolverOptions.Accuracy.SMOOTH : SolverOptions.Accuracy.REPORTED,
                BACKEND);
        solvers = sweep.solvers().members().stream()
                .map(member -> new SolverRunner(sweep, member, options, values))
                .toList();
        List<String> tables =
                sweep.options().details().stream().map(Table::name).toList();
        SweepData data = sweep.options().data();
        likelihood = data == null ? null : new LikelihoodRunner(data, ownerOf(data.table()), options, values, tables);
        for (String table : tables) {
            detailsByName.put(
                    table,
                    solvers.stream()
                            .flatMap(solver -> solver.rows(table, SolverRunner.Purpose.ANSWER).stream())
                            .findFirst()
                            .orElseGet(() ->
                                    Objects.requireNonNull(likelihood).fitRows().orElseThrow()));
        }
        details = List.copyOf(detailsByName.values());
    }

    /** The action that computes only the outputs among these names, for the trials of a search. */
    Runnable trialOf(Set<String> names) {
        List<SolverRunner> needed = solversGiving(names);
        LikelihoodRunner neededLikelihood = names.contains(SweepData.LOG_LIKELIHOOD.name()) ? likelihood : null;
        return () -> compute(needed, neededLikelihood, SolverRunner.Purpose.TRIAL);
    }

    /** Describes the observation that made {@code log_likelihood} -inf in a trial of these names, if one did. */
    @Nullable
    String impossibleObservation(Set<String> names) {
        return likelihood != null && names.contains(SweepData.LOG_LIKELIHOOD.name())
                ? likelihood.firstImpossible().orElse(null)
                : null;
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

    /** Whether any of these names is the output of a stochastic solver. */
    boolean isStochastic(Set<String> names) {
        return solversGiving(names).stream()
                .anyMatch(solver -> solver.member().solver().descriptor().stochastic());
    }

    /** Computes every output, and fills the detail tables. */
    void computeAnswer() {
        compute(solvers, likelihood, SolverRunner.Purpose.ANSWER);
        for (int i = 0; i < details.size(); i++) {
            // Counting the rows fails the point if a solver has left its last row unfinished.
            details.get(i).expect(details.get(i).size());
        }
    }

    /** Empties the detail tables, as a row that is not ok requires. */
    void clear() {
        solvers.forEach(SolverRunner::clear);
        if (likelihood != null) {
            likelihood.clear();
        }
    }

    /** The rows of each detail table that the sweep stores, in the sweep's order. */
    List<DetailRows> details() {
        return details;
    }

    DetailRows details(String table) {
        return Objects.requireNonNull(detailsByName.get(table), table);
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

    private List<SolverRunner> solversGiving(Set<String> names) {
        return solvers.stream()
                .filter(solver -> solver.member().outputs().stream().anyMatch(output -> names.contains(output.name())))
                .toList();
    }

    private void compute(
            List<SolverRunner> needed, @Nullable LikelihoodRunner neededLikelihood, SolverRunner.Purpose purpose) {
        String problem = inputs.problem();
        if (problem != null) {
            throw new InvalidPointException(problem);
        }
        if (neededLikelihood != null) {
            neededLikelihood.requireRows();
        }
        for (int i = 0; i < needed.size(); i++) {
            if (neededLikelihood != null) {
                neededLikelihood.solve(needed.get(i), purpose);
            } else {
                needed.get(i).solve(purpose);
            }
        }
        if (neededLikelihood != null) {
            neededLikelihood.compute(purpose);
        }
    }
}
