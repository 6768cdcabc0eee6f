package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.model.Declarations.Stated;
import org.episweep.solvers.formula.Program;
import org.episweep.solvers.formula.Term;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.numerics.ode.Timeline;

/** A model whose parameters have values. */
public final class BoundModel {
    private static final double[] NO_STATE = {};

    private final Model model;
    private final double[] parameters;
    private final OptionalDouble period;

    /**
     * Takes over the values, in the order of the model's parameters.
     *
     * @throws ModelMistake if the times of a {@code steps} or an {@code interpolate} are out of place
     */
    public BoundModel(Model model, double[] parameters) {
        this.model = model;
        this.parameters = parameters;
        double[] constants = model.constants.interpret(parameters, 0, NO_STATE);
        period = constants.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(constants[0]);
        if (period.isPresent() && !(constants[0] >= 1e-100 && constants[0] <= 1e100)) {
            throw refusal(
                    model.declared.period().orElseThrow(),
                    "the period is " + Words.number(constants[0]) + "; it must be a finite number above 0");
        }
        int next = 1;
        for (Scope.Schedule schedule : model.declared.schedules()) {
            for (int i = 0; i < schedule.times().size(); i++, next++) {
                double time = constants[next];
                if (!(time < constants[0] && (i == 0 ? time >= 0 : time > constants[next - 1]))) {
                    throw new ModelMistake(
                            schedule.location(),
                            "the times of " + schedule.function()
                                    + " must rise, from at least 0 to below the period of " + Words.number(constants[0])
                                    + ", but time " + (i + 1) + " is " + Words.number(time));
                }
            }
        }
    }

    /** The period, if there is one, and then the times of every schedule. */
    static Program constants(Declarations declared) {
        List<Term> terms = new ArrayList<>();
        declared.period().ifPresent(stated -> terms.add(stated.term()));
        declared.schedules().forEach(schedule -> terms.addAll(schedule.times()));
        return new Program(terms);
    }

    public Model model() {
        return model;
    }

    public OptionalDouble period() {
        return period;
    }

    public Program.Evaluator evaluator(Program program) {
        return program.evaluator(parameters);
    }

    public double[] slots(Program program) {
        return program.bind(parameters);
    }

    double[] interpret(Program program, double time, double[] state) {
        return program.interpret(parameters, time, state);
    }

    /** Bounds on the rates of the flows. */
    public TermBounds rateBounds() {
        return new TermBounds(model.rates, parameters);
    }

    /** The state that {@code initial} gives, for a run that starts at this time. */
    public double[] initial(double time) {
        return state("initial", model.initial, model.declared.initial(), time);
    }

    /** The state that {@code disease_free} gives, which need not be at rest. */
    public double[] diseaseFree() {
        List<Stated> stated = model.declared.diseaseFree();
        if (stated.isEmpty()) {
            return new double[model.size()];
        }
        double[] state = state("disease_free", model.diseaseFree, stated, 0);
        for (int index : model.infected()) {
            if (state[index] != 0) {
                throw new ModelMistake(
                        stated.get(index).location(),
                        "there is infection in the disease-free state: " + name(index) + " is "
                                + Words.number(state[index]) + "; leave the infected compartments out of disease_free");
            }
        }
        return state;
    }

    /** Refuses a model that has no {@code disease_free} although its transmission depends on that. */
    public void requireDiseaseFree() {
        boolean needed = model.linearisation().rates().outputs().stream().anyMatch(Term::readsState);
        if (needed && model.declared.diseaseFree().isEmpty()) {
            throw new ModelMistake(
                    model.declared.location(),
                    "the model needs \"disease_free\": who is there before infection arrives, such as {S: population}");
        }
    }

    /** A span of time, cut where the rates jump or change sharply. */
    public Timeline timeline(double from, double to) {
        return model.forcing().timeline(parameters, from, to);
    }

    /** The same for a long span, which is shown a period at a time. The rates need not repeat. */
    public void forEachTimeline(double from, double to, Consumer<Timeline> action) {
        double length = model.forcing().isAbsent() ? to - from : period.orElse(to - from);
        double start = from;
        for (long count = 1; start < to; count++) {
            double end = length < to - from ? Math.min(to, from + count * length) : to;
            if (end <= start) {
                throw new InvalidPointException("the period is too short to tell apart at time " + Words.number(start));
            }
            action.accept(timeline(start, end));
            start = end;
        }
    }

    /**
     * One period from time 0, or one unit of time if the model has none.
     *
     * @throws ModelMistake if the rates do not repeat with the period
     */
    public Timeline cycle() {
        Timeline cycle = timeline(0, period.orElse(1));
        if (!model.forcing().plainlyRepeats(parameters, cycle.length())) {
            new Repetition(this, cycle).check();
        }
        return cycle;
    }

    private double[] state(String key, Program program, List<Stated> stated, double time) {
        double[] state = interpret(program, time, NO_STATE);
        double total = 0;
        for (double amount : state) {
            total += amount > 0 && Double.isFinite(amount) ? amount : 0;
        }
        for (int i = 0; i < state.length; i++) {
            // A remainder such as N - 0.7 * N - 0.3 * N can round to just below zero.
            if (!(state[i] >= -1e-15 * total && Double.isFinite(state[i]))) {
                throw refusal(
                        stated.get(i),
                        key + " " + name(i) + " is " + Words.number(state[i]) + "; it must be finite and at least 0");
            }
            state[i] = Math.max(0, state[i]);
        }
        return state;
    }

    private String name(int compartment) {
        return Words.cut(model.compartments().get(compartment));
    }

    /** A value that comes from parameters spoils only its own point. */
    private static RuntimeException refusal(Stated stated, String problem) {
        return stated.term().readsParameter()
                ? new InvalidPointException(problem)
                : new ModelMistake(stated.location(), problem);
    }
}
