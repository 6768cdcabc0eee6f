package org.episweep.solvers.compartment;

import java.io.Reader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.Point;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.capability.CompiledReadouts;
import org.episweep.solvers.capability.Readout;
import org.episweep.solvers.capability.ReadoutModel;
import org.episweep.solvers.compartment.course.Course;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Groups;
import org.episweep.solvers.compartment.file.ModelFile;
import org.episweep.solvers.compartment.file.NameKind;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelVariants;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.tables.GroupLabels;

/** Evaluates read-outs along a run of a compartment model, for the likelihood of data. */
final class ModelReadouts implements CompiledReadouts {
    private static final long serialVersionUID = 1;

    /** How one solver runs a model for its read-outs. */
    interface Run extends Serializable {
        /** Whether the run begins from {@code initial} at the model's start, and not on a cycle at time 0. */
        boolean isFromStart();

        /** Runs the model, and passes its whole state to the rows at each of these times. */
        void follow(Scenario scenario, Point point, double[] times, Course.Rows rows);
    }

    private final CompartmentModel model;
    private final ArrayList<Parameter> parameters;
    private final ModelFile.Readouts readouts;
    private final Run run;
    private final transient ModelVariants variants;

    private ModelReadouts(CompartmentModel model, List<Parameter> parameters, ModelFile.Readouts readouts, Run run) {
        this.model = model;
        this.parameters = new ArrayList<>(parameters);
        this.readouts = readouts;
        this.run = run;
        variants = model.variants().withReadouts(readouts);
    }

    /**
     * Offers a model for read-outs.
     *
     * @param parameters the model's parameters, under the names that a point knows them by
     */
    static ReadoutModel of(CompartmentModel model, List<Parameter> parameters, Run run) {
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
                return Optional.of(Trajectory.END_TIME.name()).filter(name -> run.isFromStart());
            }

            @Override
            public CompiledReadouts compile(List<Readout> formulas, List<String> extraNames) {
                return new ModelReadouts(model, parameters, new ModelFile.Readouts(formulas, extraNames), run);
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
    public Reader open(SolverOptions options) {
        ModelWorkspace workspace = new ModelWorkspace(model, parameters, options);
        return (point, extraValues, schedules, listener) ->
                read(workspace.at(point).withReadouts(variants, extraValues), point, schedules, listener);
    }

    /** Runs a scenario once, and passes the read-outs at each time of each schedule to the listener. */
    private void read(Scenario scenario, Point point, double[][] schedules, Listener listener) {
        BoundModel bound = scenario.solve(whole -> whole);
        Program formulas = bound.model().derived().outputPrograms().readouts();
        Program.Evaluator evaluator = bound.evaluator(formulas);
        double[] times = schedules.length == 1
                ? schedules[0]
                : Arrays.stream(schedules)
                        .flatMapToDouble(Arrays::stream)
                        .sorted()
                        .distinct()
                        .toArray();
        int[] counts = bound.model().derived().outputPrograms().countsSincePreviousRow();
        // The run counts between the times of all the schedules, so each schedule adds up the counts since its own last
        // time.
        double[][] accumulated = new double[schedules.length][counts.length];
        int[] next = new int[schedules.length];
        double[] values = new double[formulas.outputSlots().length];
        run.follow(scenario, point, times, (index, state) -> {
            double[] seen = state.clone();
            for (int schedule = 0; schedule < schedules.length; schedule++) {
                for (int i = 0; i < counts.length; i++) {
                    accumulated[schedule][i] += state[counts[i]];
                    seen[counts[i]] = accumulated[schedule][i];
                }
                if (next[schedule] < schedules[schedule].length
                        && schedules[schedule][next[schedule]] == times[index]) {
                    evaluator.at(times[index], seen, values);
                    listener.at(schedule, next[schedule]++, values);
                    Arrays.fill(accumulated[schedule], 0);
                }
            }
        });
    }

    private static List<Term> terms(Model variant) {
        return variant.declared().reporting().readouts();
    }

    private Object readResolve() {
        return new ModelReadouts(model, parameters, readouts, run);
    }
}
