package org.episweep.solvers.compartment;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.Observable;
import org.episweep.solvers.Point;
import org.episweep.solvers.compartment.course.Course;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Groups;
import org.episweep.solvers.compartment.file.Stock;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.tables.GroupLabels;

/** Reads formulas along a run, as the only series of a copy of the model. */
final class ModelReadings implements Observable.Readings {
    private static final long serialVersionUID = 1;

    /** How a solver runs a model. */
    interface Run extends Serializable {
        /** Whether it starts from {@code initial} at the model's start, and not on a cycle at time 0. */
        boolean isFromStart();

        /** Shows the whole state at these times. */
        void follow(Scenario scenario, Point point, double[] times, Course.Rows rows);
    }

    /** The formulas' code, and the cells of the state that count since the row before. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Compiled(Program formulas, int[] counts) {}

    private final CompartmentModel model;
    private final CompartmentModel copy;
    private final ArrayList<Parameter> parameters;
    private final int count;
    private final Run run;

    private ModelReadings(
            CompartmentModel model, CompartmentModel copy, List<Parameter> parameters, int count, Run run) {
        this.model = model;
        this.copy = copy;
        this.parameters = new ArrayList<>(parameters);
        this.count = count;
        this.run = run;
    }

    /** @param parameters the model's, as a point knows them */
    static Observable of(CompartmentModel model, List<Parameter> parameters, Run run) {
        Declarations declared = model.plain().declared();
        return new Observable() {
            @Override
            public boolean knows(String name) {
                return name.equals("period")
                        ? declared.period().isPresent() || declared.kinds().containsKey(name)
                        : !declared.kinds().getOrDefault(name, "an output").equals("an output");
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
            public Readings readings(List<Node> formulas, List<String> extraNames) {
                return new ModelReadings(
                        model,
                        new CompartmentModel(model.plain().file().showing(formulas, extraNames)),
                        parameters,
                        formulas.size(),
                        run);
            }
        };
    }

    @Override
    public List<String> groupsOf(int formula) {
        return terms(copy.plain()).get(formula).axes().names();
    }

    @Override
    public boolean countsSinceLast(int formula) {
        return Term.inOrder(List.of(terms(copy.plain()).get(formula))).stream()
                .anyMatch(term -> term.kind() == Term.Kind.STATE
                        && sinceLast(copy.plain()).anyMatch(counts -> counts.holds(term.index())));
    }

    @Override
    public int place(int formula, ToIntFunction<String> labels) {
        List<Term> terms = terms(copy.plain());
        Axes axes = terms.get(formula).axes();
        return terms.stream()
                        .limit(formula)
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
    public void read(Point point, double[] extra, double[][] schedules, Observable.Reader reader) {
        Scenario scenario = copy.extending(model.at(point, parameters), extra);
        BoundModel bound = scenario.solve(whole -> whole);
        Compiled compiled = bound.model()
                .derived(
                        Compiled.class,
                        (same, made) -> new Compiled(
                                new Program(terms(same)),
                                sinceLast(same)
                                        .flatMapToInt(stock -> IntStream.range(stock.first(), stock.end()))
                                        .toArray()));
        Program.Evaluator evaluator = bound.evaluator(compiled.formulas());
        double[] times = schedules.length == 1
                ? schedules[0]
                : Arrays.stream(schedules)
                        .flatMapToDouble(Arrays::stream)
                        .sorted()
                        .distinct()
                        .toArray();
        int[] counts = compiled.counts();
        double[][] gathered = new double[schedules.length][counts.length];
        int[] next = new int[schedules.length];
        double[] values = new double[compiled.formulas().outputSlots().length];
        run.follow(scenario, point, times, (index, state) -> {
            double[] seen = state.clone();
            for (int schedule = 0; schedule < schedules.length; schedule++) {
                for (int i = 0; i < counts.length; i++) {
                    gathered[schedule][i] += state[counts[i]];
                    seen[counts[i]] = gathered[schedule][i];
                }
                if (next[schedule] < schedules[schedule].length
                        && schedules[schedule][next[schedule]] == times[index]) {
                    evaluator.at(times[index], seen, values);
                    reader.at(schedule, next[schedule]++, values);
                    Arrays.fill(gathered[schedule], 0);
                }
            }
        });
    }

    private List<Term> terms(Model variant) {
        List<Declarations.Shown> series = variant.declared().observed().series();
        return series.subList(series.size() - count, series.size()).stream()
                .map(Declarations.Shown::term)
                .toList();
    }

    private static Stream<Stock> sinceLast(Model variant) {
        return variant.declared().observed().windows().stream()
                .filter(window -> window.span().isEmpty())
                .map(Declarations.Window::value);
    }
}
