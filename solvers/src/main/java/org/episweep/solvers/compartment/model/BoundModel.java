package org.episweep.solvers.compartment.model;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Declarations.LocatedTerm;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.file.Variant;
import org.episweep.solvers.formula.bounds.Forcing;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.formula.terms.EvaluatorPool;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.episweep.solvers.numerics.ode.Timeline;
import org.jspecify.annotations.Nullable;

/** A model whose parameters have the values of one point. Threads may share it if they may share its {@link EvaluatorPool}. */
public final class BoundModel {
    private static final double[] NO_STATE = {};

    /** The furthest that the start may be from time 0. */
    private static final double MAX_START = 1e15;

    /** A count may be negative by this share of the population through rounding, and is then taken as 0. */
    private static final double REMAINDER_ROUNDING = 1e-15;

    private final Model model;
    private final double[] parameters;
    private final EvaluatorPool evaluators;
    private final OptionalDouble period;
    private final double start;
    private final EventSchedule eventSchedule;
    private volatile @Nullable Links links;

    /**
     * Evaluates and checks the model's period, its start, and the times of its schedules and events.
     *
     * @throws ModelMistake if one of those times is out of place
     */
    BoundModel(Model model, double[] parameters, EvaluatorPool evaluators) {
        this.model = model;
        this.evaluators = evaluators;
        this.parameters = parameters;
        Declarations declared = model.declared();
        PrimitiveIterator.OfDouble constants =
                Spliterators.iterator(Arrays.spliterator(interpret(model.constants, 0, NO_STATE)));
        period = declared.period().isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(constants.nextDouble());
        if (period.isPresent() && !(period.getAsDouble() >= 1e-100 && period.getAsDouble() <= 1e100)) {
            throw ModelMistake.of(
                    declared.period().orElseThrow(),
                    "the period is " + Words.number(period.getAsDouble()) + "; it must be a finite number above 0");
        }
        start = declared.start().isEmpty() ? 0 : constants.nextDouble();
        if (!(Math.abs(start) <= MAX_START)) {
            throw ModelMistake.of(
                    declared.start().orElseThrow(),
                    "start is " + Words.number(start) + "; it must be a number from -1e15 to 1e15");
        }
        for (Declarations.Schedule schedule : declared.schedules()) {
            requireInOrder(
                    schedule.function(),
                    DoubleStream.generate(constants::nextDouble)
                            .limit(schedule.times().size())
                            .toArray(),
                    schedule.location());
        }
        declared.parameters()
                .forEachRepeatingCurve(
                        parameters, (table, times) -> requireInOrder(table.name(), times, table.location()));
        eventSchedule = new EventSchedule(declared.events(), constants, model.extent() == Variant.Extent.SETTLING);
        model.channels().requireShares(parameters);
        model.events().forEach(event -> event.requireShares(parameters));
    }

    /**
     * Compiles the times that the constructor reads, in this order: the period and the start if the model has them, the
     * times of every schedule, and the first time and the interval of every event.
     */
    static Program constants(Declarations declared, Terms terms) {
        List<Term> all = new ArrayList<>();
        Stream.of(declared.period(), declared.start())
                .flatMap(Optional::stream)
                .forEach(stated -> all.add(stated.term()));
        declared.schedules().forEach(schedule -> all.addAll(schedule.times()));
        declared.events()
                .forEach(event -> all.addAll(
                        List.of(event.at(), event.every().orElseGet(() -> terms.constant(Double.POSITIVE_INFINITY)))));
        return new Program(all);
    }

    public Model model() {
        return model;
    }

    public OptionalDouble period() {
        return period;
    }

    /** The time at which {@code initial} holds. */
    public double start() {
        return start;
    }

    public EventSchedule eventSchedule() {
        return eventSchedule;
    }

    /** Where the channels of the model's flows lead at this point. */
    public Links links() {
        Links found = links;
        if (found == null) {
            found = links(model.channels());
            links = found;
        }
        return found;
    }

    /** Where some channels, such as those of an event, lead at this point. */
    public Links links(Channels channels) {
        return channels.links(model, parameters);
    }

    /** The bytes of all the parameters on which the course of the compartments depends, apart from those of switches. */
    public ByteBuffer parametersOfDynamics() {
        List<Term> read = model.derived().parametersOfDynamics();
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES
                * read.stream().mapToInt(term -> term.axes().size()).sum());
        DoubleBuffer values = bytes.asDoubleBuffer();
        read.forEach(term -> values.put(parameters, term.index(), term.axes().size()));
        return bytes;
    }

    public Backend backend() {
        return evaluators.backend();
    }

    /** Returns an evaluator of a program with this point's parameters, for the caller's own use on one thread. */
    public Program.Evaluator evaluator(Program program) {
        return evaluators.evaluator(program, parameters);
    }

    /** Evaluates a program once, without compiling it, and returns its outputs. */
    public double[] interpret(Program program, double time, double[] state) {
        return program.outputs().isEmpty() ? NO_STATE : evaluators.interpret(program, parameters, time, state);
    }

    /** Returns a new calculator of interval bounds on a program, with this point's parameters. */
    public TermBounds bounds(Program program) {
        return new TermBounds(program, parameters);
    }

    /** Returns the count in each cell that {@code initial} gives, for a run that starts at this time. */
    public double[] initial(double time) {
        return evaluateCounts("initial", model.initial, model.declared().initial(), time);
    }

    /** Returns the size of each noise, in the file's order. */
    public double[] noiseSizes() {
        double[] sizes = interpret(model.noiseSizes, 0, NO_STATE);
        for (int i = 0; i < sizes.length; i++) {
            Declarations.Noise noise = model.declared().noise().get(i);
            if (!(sizes[i] >= 0 && Double.isFinite(sizes[i]))) {
                throw ModelMistake.of(
                        noise.size(),
                        "the size of the noise " + Words.cut(noise.name()) + " is " + Words.number(sizes[i])
                                + "; it must be finite and at least 0");
            }
        }
        return sizes;
    }

    /** Refuses a model that has no {@code initial}, unless some flow brings people into an empty population. */
    public void requireInitial() {
        if (model.declared().initial().isEmpty()
                && model.everyFlow()
                        .noneMatch(flow -> flow.from() == null && !flow.rate().readsState())) {
            throw new ModelMistake(
                    model.file().location(),
                    "the model needs \"initial\": who is there when a run starts, such as {S: population - 1, I: 1}");
        }
    }

    /** Returns the count in each cell that {@code disease_free} gives, which need not be at rest. */
    public double[] diseaseFree() {
        List<LocatedTerm> stated = model.declared().diseaseFree();
        double[] state = evaluateCounts("disease_free", model.diseaseFree, stated, 0);
        for (int cell : model.infected()) {
            if (state[cell] != 0) {
                throw new ModelMistake(
                        stated.get(model.declared().compartments().indexOf(model.compartmentOf(cell)))
                                .location(),
                        "there is infection in the disease-free state: " + Words.cut(model.cellName(cell)) + " is "
                                + Words.number(state[cell]) + "; leave the infected compartments out of disease_free");
            }
        }
        return state;
    }

    /**
     * Gives the action the time from {@code from} to {@code to}, cut where some terms jump or change sharply. A long
     * span comes in several timelines of one period each, though the terms need not repeat.
     */
    public void forEachTimeline(Forcing forcing, double from, double to, Consumer<Timeline> action) {
        double length = forcing.isAbsent() ? to - from : period.orElse(to - from);
        double begin = from;
        for (long count = 1; begin < to; count++) {
            double end = length < to - from ? Math.min(to, from + count * length) : to;
            if (end <= begin) {
                throw new InvalidPointException(
                        "the period is so short that it is lost in rounding at time " + Words.number(begin));
            }
            action.accept(forcing.timeline(parameters, begin, end));
            begin = end;
        }
    }

    /**
     * Returns the timeline of one period from time 0, or of one unit of time if the model has no period. It has a mark
     * at each of {@link EventSchedule#phases}.
     *
     * @throws ModelMistake if the rates or the events do not repeat with the period
     */
    public Timeline cycle() {
        Timeline cycle = model.forcing().timeline(parameters, 0, period.orElse(1));
        if (period.isPresent()
                && !model.forcing().isAbsent()
                && !model.forcing().plainlyRepeats(parameters, cycle.length())) {
            new Repetition(this, model.channels(), model.forcing(), cycle).check();
        }
        for (Channels event : model.events()) {
            if (event.rates().outputs().stream().anyMatch(Term::readsTime)) {
                new Repetition(this, event, new Forcing(event.rates().outputs()), cycle).check();
            }
        }
        return model.events().isEmpty() ? cycle : cycle.marked(eventSchedule.phases(cycle.length()));
    }

    /** Refuses the times of a schedule or a curve unless they rise, and lie within the period if there is one. */
    private void requireInOrder(String what, double[] times, Location line) {
        for (int i = 0; i < times.length; i++) {
            if (!(times[i] < period.orElse(Double.POSITIVE_INFINITY)
                    && (i > 0 ? times[i] > times[i - 1] : period.isEmpty() || times[i] >= 0))) {
                throw new ModelMistake(
                        line,
                        "the times of " + what + " must rise"
                                + (period.isEmpty()
                                        ? ""
                                        : ", from at least 0 to below the period of "
                                                + Words.number(period.getAsDouble()))
                                + ", but time " + (i + 1) + " is " + Words.number(times[i]));
            }
        }
    }

    /**
     * Evaluates {@code initial} or {@code disease_free}, as {@code key} says, and puts each count in its cell's first
     * stage.
     */
    private double[] evaluateCounts(String key, Program program, List<LocatedTerm> stated, double time) {
        double[] given = interpret(program, time, NO_STATE);
        double total = 0;
        for (double amount : given) {
            total += amount > 0 && Double.isFinite(amount) ? amount : 0;
        }
        double[] state = new double[model.size()];
        for (int i = 0, next = 0; i < stated.size(); i++) {
            StateBlock stock = model.declared().compartments().get(i);
            for (int cell = stock.first(),
                            end = cell + stated.get(i).term().axes().size();
                    cell < end;
                    cell++, next++) {
                // A remainder such as N - 0.7 * N - 0.3 * N can round to just below zero.
                if (!(given[next] >= -REMAINDER_ROUNDING * total && Double.isFinite(given[next]))) {
                    throw ModelMistake.of(
                            stated.get(i),
                            key + " " + Words.cut(model.cellName(cell)) + " is " + Words.number(given[next])
                                    + "; it must be finite and at least 0");
                }
                state[cell] = Math.max(0, given[next]);
            }
        }
        return state;
    }
}
