package org.episweep.solvers.compartment;

import java.io.Reader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.capability.CompiledReadouts;
import org.episweep.solvers.capability.ParticleModel;
import org.episweep.solvers.capability.Particles;
import org.episweep.solvers.capability.Readout;
import org.episweep.solvers.capability.ReadoutModel;
import org.episweep.solvers.compartment.course.Rows;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Groups;
import org.episweep.solvers.compartment.file.ModelFile;
import org.episweep.solvers.compartment.file.NameKind;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.ModelVariants;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.tables.GroupLabels;

/** Evaluates read-outs along a run of a compartment model, for the likelihood of data. */
final class ModelReadouts implements CompiledReadouts {
    private static final long serialVersionUID = 1;

    /** How one solver runs a model for its read-outs. */
    sealed interface Run {
        /** Whether the run begins from {@code initial} at the model's start, and not on a cycle at time 0. */
        boolean isFromStart();
    }

    /** A run that is random, and so is made as many particles. */
    non-sealed interface RandomRun extends Run {
        @Override
        default boolean isFromStart() {
            return true;
        }

        double startTime(Scenario scenario, Point point);

        /** Says what a point asks for that does not go with data, if anything. */
        Optional<String> conflictWithData(Point point);

        /** Does what {@link ParticleModel.Source#start} describes. */
        Particles particles(Scenario scenario, Point point, double[][] schedules, int numbersOfCaller, Results results);
    }

    /** A run that is the same every time. */
    non-sealed interface DeterministicRun extends Run {

        /** Runs the model for the read-outs alone, as far as the last of their times. */
        void sample(Scenario scenario, Point point, List<Rows> readouts);

        /** Solves a point as the solver always does, and shows the read-outs their rows from the same solution. */
        void solve(Scenario scenario, Point point, List<Rows> readouts, Results results);
    }

    /** Finds a solver's {@link Run} again after serialization. */
    interface RunSource extends Serializable {
        Run run();

        /** The line of the data. */
        Location line();
    }

    private final CompartmentModel model;
    private final ArrayList<Parameter> parameters;
    private final ModelFile.Readouts readouts;
    private final RunSource source;
    private final transient Run run;

    /** The model with the read-outs in place of its own series and outputs. */
    private final transient ModelVariants variants;

    /** The model with the read-outs beside its own series and outputs. */
    private final transient ModelVariants withOwnOutputs;

    private ModelReadouts(
            CompartmentModel model, List<Parameter> parameters, ModelFile.Readouts readouts, RunSource source) {
        this.model = model;
        this.parameters = new ArrayList<>(parameters);
        this.readouts = readouts;
        this.source = source;
        run = source.run();
        variants = model.variants().withReadouts(readouts);
        withOwnOutputs =
                model.variants().withReadouts(new ModelFile.Readouts(readouts.formulas(), readouts.extraNames(), true));
    }

    /**
     * Offers a model for read-outs.
     *
     * @param parameters the model's parameters, under the names that a point knows them by
     */
    static ReadoutModel of(CompartmentModel model, List<Parameter> parameters, RunSource source) {
        Declarations declared = model.plain().declared();
        return new ReadoutModel() {
            @Override
            public boolean knows(String name) {
                NameKind kind = declared.kinds().get(name);
                return name.equals("period")
                        ? declared.period().isPresent() || kind != null
                        : kind != null && kind != NameKind.OUTPUT;
            }

            @Override
            public List<GroupLabels> groups() {
                Groups groups = model.plain().file().groups();
                return groups.all().all().stream().map(groups::labels).toList();
            }

            @Override
            public Optional<String> endParameter() {
                return Optional.of(Trajectory.END_TIME.name())
                        .filter(name -> source.run().isFromStart());
            }

            @Override
            public boolean isRandom() {
                return source.run() instanceof RandomRun;
            }

            @Override
            public CompiledReadouts compile(List<Readout> formulas, List<String> extraNames) {
                return new ModelReadouts(
                        model, parameters, new ModelFile.Readouts(formulas, extraNames, false), source);
            }
        };
    }

    @Override
    public List<String> groupsOf(int readout) {
        return terms(variants.plain()).get(readout).axes().names();
    }

    @Override
    public boolean countsSinceLast(int readout) {
        return Term.inOrder(List.of(terms(variants.plain()).get(readout))).stream()
                .anyMatch(term -> term.kind() == Term.Kind.STATE
                        && IntStream.of(variants.plain()
                                        .derived()
                                        .outputPrograms()
                                        .countsSincePreviousRow())
                                .anyMatch(index -> index == term.index()));
    }

    @Override
    public int indexOf(int readout, ToIntFunction<String> labels) {
        List<Term> terms = terms(variants.plain());
        Axes axes = terms.get(readout).axes();
        return terms.stream()
                        .limit(readout)
                        .mapToInt(term -> term.axes().size())
                        .sum()
                + axes.all().stream()
                        .mapToInt(axis -> axes.stride(axis) * labels.applyAsInt(axis.name()))
                        .sum();
    }

    @Override
    public double start(Point point) {
        if (run instanceof RandomRun random) {
            return random.startTime(model.at(point, parameters), point);
        }
        return run.isFromStart() && model.plain().declared().start().isPresent()
                ? model.at(point, parameters).start()
                : 0;
    }

    @Override
    public boolean startVaries() {
        return run.isFromStart()
                && model.plain()
                        .declared()
                        .start()
                        .filter(start -> start.term().readsParameter())
                        .isPresent();
    }

    @Override
    public Optional<ParticleModel> particles() {
        return !(run instanceof RandomRun random)
                ? Optional.empty()
                : Optional.of(new ParticleModel() {
                    @Override
                    public List<String> check(Point first) {
                        random.conflictWithData(first).ifPresent(problem -> {
                            throw source.line().error(problem);
                        });
                        return model.plain().derived().outputPrograms().passes() == 1
                                ? List.of()
                                : List.of(
                                        source.line()
                                                + ": with data, an output is null if one of its summaries reads another, as value_at(R, peak_time(I)) does, since a particle cannot be run twice");
                    }

                    @Override
                    public Source open(SolverOptions options) {
                        ModelWorkspace workspace = new ModelWorkspace(model, parameters, options);
                        return (point, extraValues, schedules, numbersOfCaller, results) ->
                                ModelMistake.asInvalidPoint(() -> random.particles(
                                        workspace.at(point).withReadouts(withOwnOutputs, extraValues),
                                        point,
                                        schedules,
                                        numbersOfCaller,
                                        results));
                    }
                });
    }

    @Override
    public Reader open(SolverOptions options) {
        if (!(run instanceof DeterministicRun solved)) {
            throw new IllegalStateException("a random model is read through its particles");
        }
        ModelWorkspace workspace = new ModelWorkspace(model, parameters, options);
        return (point, extraValues, schedules, listener, results) -> {
            Scenario scenario =
                    workspace.at(point).withReadouts(results == null ? variants : withOwnOutputs, extraValues);
            List<Rows> rows = scenario.solve(bound -> rows(bound, schedules, listener));
            if (results == null) {
                solved.sample(scenario, point, rows);
            } else {
                solved.solve(scenario, point, rows, results);
            }
        };
    }

    /** The latest time of any of these rows. */
    static double lastTime(List<Rows> rows) {
        double last = Double.NEGATIVE_INFINITY;
        for (Rows each : rows) {
            last = Math.max(last, each.times()[each.times().length - 1]);
        }
        return last;
    }

    /** Asks for the rows that pass the read-outs to the listener, at each time of each schedule. */
    private static List<Rows> rows(BoundModel bound, double[][] schedules, Listener listener) {
        OutputPrograms programs = bound.model().derived().outputPrograms();
        Program.Evaluator evaluator = bound.evaluator(programs.readouts());
        double[] values = new double[programs.readouts().outputSlots().length];
        List<Rows> rows = new ArrayList<>(schedules.length);
        for (double[] times : schedules) {
            int schedule = rows.size();
            rows.add(new Rows(times, programs.readoutReads(), (index, state) -> {
                evaluator.at(times[index], state, values);
                listener.at(schedule, index, values);
            }));
        }
        return rows;
    }

    private static List<Term> terms(Model variant) {
        return variant.declared().reporting().readouts();
    }

    private Object readResolve() {
        return new ModelReadouts(model, parameters, readouts, source);
    }
}
