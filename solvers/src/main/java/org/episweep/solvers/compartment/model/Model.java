package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.ModelFile;
import org.episweep.solvers.compartment.file.ModelReader;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.file.Variant;
import org.episweep.solvers.formula.bounds.Forcing;
import org.episweep.solvers.formula.terms.Derivatives;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * One variant of a model, compiled but without values for its parameters. Threads share it.
 *
 * <p>A cell is one compartment in one combination of groups and stages. A type is an infected cell, numbered among
 * those alone.
 */
public final class Model {
    final Program constants;
    final Program stageCounts;
    final Program initial;
    final Program diseaseFree;
    final Program noiseSizes;
    private final ModelFile file;
    private final Variant.Extent extent;
    private final Terms terms;
    private final Declarations declared;
    private final Channels channels;
    private final List<Channels> events;
    private final Forcing forcing;
    private final int[] infected;
    private final int[] types;
    private final Derived derived = new Derived(this);

    Model(ModelFile file, Variant variant) {
        this.file = file;
        extent = variant.extent();
        terms = new Terms(file.location());
        declared = ModelReader.read(file, variant, terms);
        infected = declared.infected().stream()
                .flatMapToInt(stock -> IntStream.range(stock.first(), stock.end()))
                .toArray();
        types = new int
                [declared.compartments().get(declared.compartments().size() - 1).end()];
        Arrays.fill(types, -1);
        for (int type = 0; type < infected.length; type++) {
            types[infected[type]] = type;
        }
        channels = new Channels(declared.flows(), file.groups());
        events = declared.events().stream()
                .map(event -> new Channels(event.flows(), file.groups()))
                .toList();
        forcing = new Forcing(channels.rates().outputs());
        constants = BoundModel.constants(declared, terms);
        stageCounts = new Program(
                declared.stages().stream().map(Declarations.Staging::count).toList());
        noiseSizes = new Program(
                declared.noise().stream().map(noise -> noise.size().term()).toList());
        initial = new Program(
                declared.initial().stream().map(Declarations.LocatedTerm::term).toList());
        diseaseFree = new Program(declared.diseaseFree().stream()
                .map(Declarations.LocatedTerm::term)
                .toList());
    }

    public ModelFile file() {
        return file;
    }

    Variant.Extent extent() {
        return extent;
    }

    public Declarations declared() {
        return declared;
    }

    /** The number of cells, which come first in the state. */
    public int size() {
        return types.length;
    }

    /** The length of the state up to its last counter, which is that of new infections. */
    public int countedSize() {
        return infectionsIndex() + 1;
    }

    /** The index in the state of the counter of new infections. */
    public int infectionsIndex() {
        return declared.reporting().infections().first();
    }

    /** Whether an index in the state belongs to a switch. */
    public boolean isSwitch(int index) {
        return declared.switches().stream().anyMatch(each -> each.state().holds(index));
    }

    /** The infected cells, which the caller must not change. A position in this array is a type of infected. */
    public int[] infected() {
        return infected;
    }

    /** The type of a cell, or -1 for one that is not infected and for the outside. */
    public int type(int cell) {
        return cell == Channels.OUTSIDE ? -1 : types[cell];
    }

    /** The number infected in a state, which is the sum over the infected cells. */
    public double infectedIn(double[] state) {
        double sum = 0;
        for (int index : infected) {
            sum += state[index];
        }
        return sum;
    }

    public StateBlock compartmentOf(int cell) {
        return declared.compartments().stream()
                .filter(stock -> stock.holds(cell))
                .findFirst()
                .orElseThrow();
    }

    /** How messages name a cell, such as {@code I.child}. All stages of a compartment have the same name. */
    public String cellName(int cell) {
        StateBlock stock = compartmentOf(cell);
        return file.groups().cell(stock.name(), stock.axes(), cell - stock.first());
    }

    /** The index of the first stage of each cell of these compartments. */
    public static int[] firstStages(List<StateBlock> stocks) {
        return stocks.stream()
                .flatMapToInt(stock -> IntStream.range(
                        stock.first(), stock.first() + stock.groups().size()))
                .toArray();
    }

    public List<Flow> flows() {
        return declared.flows();
    }

    /** The model's flows, followed by those of its events. */
    public Stream<Flow> everyFlow() {
        return Stream.concat(flows().stream(), declared.events().stream().flatMap(event -> event.flows().stream()));
    }

    /** Whether a flow enters or leaves an infected compartment. */
    public boolean touchesInfected(Flow flow) {
        return Stream.of(flow.from(), flow.to()).anyMatch(end -> end != null && types[end.first()] >= 0);
    }

    public Channels channels() {
        return channels;
    }

    /** The channels of each event. */
    public List<Channels> events() {
        return events;
    }

    /** The parts of the flows' rates that depend on time. */
    public Forcing forcing() {
        return forcing;
    }

    public Derived derived() {
        return derived;
    }

    /** Runs a function that makes new terms. It holds a lock meanwhile, because {@link Terms} is for one thread at a time. */
    public <T> T withTerms(Function<Terms, T> maker) {
        synchronized (terms) {
            return maker.apply(terms);
        }
    }

    /** See {@link Derived#parametersOfDynamics}. */
    List<Term> findParametersOfDynamics() {
        List<Term> roots = new ArrayList<>(constants.outputs());
        roots.addAll(initial.outputs());
        Stream.concat(Stream.of(channels), events.stream()).forEach(each -> {
            roots.addAll(each.rates().outputs());
            roots.addAll(each.shares().outputs());
        });
        return Term.inOrder(roots).stream()
                .filter(term -> term.kind() == Term.Kind.PARAMETER)
                .toList();
    }

    /** Returns these terms with every infected cell set to 0, as {@link Derivatives#atZero} does. */
    List<Term> withoutInfection(Terms made, List<Term> roots, boolean fromAbove) {
        return Derivatives.atZero(made, roots, state -> state.index() < size() && types[state.index()] >= 0, fromAbove);
    }

    /**
     * Refuses a model whose rates or events depend on time but which states no period.
     *
     * @param solver the name of the solver that needs a period
     * @param otherwise more advice for the end of the message, or an empty string
     */
    public void requirePeriod(String solver, String otherwise) {
        for (Declarations.Event event : declared.events()) {
            if (event.every().isEmpty() || declared.period().isEmpty()) {
                throw event.location()
                        .error(solver + " needs events that repeat: give " + event.label()
                                + " an \"every\" that divides the model's period" + otherwise);
            }
        }
        for (Flow flow : declared.period().isEmpty() && !forcing.isAbsent() ? flows() : List.<Flow>of()) {
            if (flow.rate().readsTime()) {
                throw flow.location()
                        .error("the rate of " + flow.label() + " depends on t, so " + solver
                                + " needs the model's period; if the rate repeats, add a line such as \"period: 365\", and if it changes once, as in a lockdown, use trajectory or simulate"
                                + otherwise);
            }
        }
    }
}
