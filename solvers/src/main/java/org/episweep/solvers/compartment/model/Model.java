package org.episweep.solvers.compartment.model;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.compartment.model.Declarations.Stated;
import org.episweep.solvers.formula.Program;
import org.episweep.solvers.formula.Term;
import org.episweep.solvers.formula.Terms;
import org.episweep.solvers.formula.bounds.Forcing;

/** A model that has been read and differentiated. Threads share it, and with it the code compiled for it. */
public final class Model {
    public static final int MAX_COMPARTMENTS = 200;
    public static final int MAX_FLOWS = 5_000;
    public static final int MAX_PARAMETERS = 3_000;
    public static final int MAX_DEFINITIONS = 5_000;
    public static final List<String> BUNDLED = List.of("seiqhr", "sir");

    private static final int MAX_KEPT = 8;

    /** Every Spark task brings its own copy of the file, and all should find the same compiled code. */
    private static final Map<Key, Model> KEPT = new LinkedHashMap<>(2 * MAX_KEPT, 1, true);

    /** Mappings are equal whatever their order, but the order of the parameters matters, and their text shows it. */
    private record Key(Node file, String text) {}

    final Declarations declared;
    final Program rates;
    final Program constants;
    final Program initial;
    final Program diseaseFree;
    final int[][] latentTargets;
    private final int[] infected;
    private final int[] types;
    private final Forcing forcing;
    private final Equations equations;
    private final Linearisation linearisation;
    private final Terms terms;
    private final Map<Class<?>, Object> derived = new HashMap<>();

    private Model(Node file) {
        terms = new Terms(file.location());
        declared = new ModelReader(file, terms).read();
        infected = declared.infected().stream().mapToInt(Integer::intValue).toArray();
        types = new int[size()];
        Arrays.setAll(types, declared.infected()::indexOf);
        List<Term> rateTerms = flows().stream().map(Flow::rate).toList();
        rates = new Program(rateTerms);
        constants = BoundModel.constants(declared);
        initial = new Program(declared.initial().stream().map(Stated::term).toList());
        diseaseFree =
                new Program(declared.diseaseFree().stream().map(Stated::term).toList());
        forcing = new Forcing(rateTerms);
        equations = new Equations(terms, flows(), types);
        linearisation = new Linearisation(terms, flows(), infected, types);
        latentTargets = linearisation.latentTargets(flows(), types);
    }

    /**
     * The model in a file, which is read once in a JVM.
     *
     * @throws org.episweep.schemas.InputException at the line of a mistake
     */
    public static Model of(Node file) {
        Key key = new Key(file, file.toString());
        synchronized (KEPT) {
            Model model = KEPT.computeIfAbsent(key, absent -> new Model(file));
            if (KEPT.size() > MAX_KEPT) {
                KEPT.remove(KEPT.keySet().iterator().next());
            }
            return model;
        }
    }

    /** The file of one of {@link #BUNDLED}. */
    public static Node bundled(String name) {
        try (InputStream in = Objects.requireNonNull(Model.class.getResourceAsStream(name + ".yaml"))) {
            return Yaml.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<String> compartments() {
        return declared.compartments();
    }

    public int size() {
        return compartments().size();
    }

    /** The indices of the infected compartments. A position in this array is a type of infected. */
    public int[] infected() {
        return infected.clone();
    }

    /** The type of a compartment, or -1 for one that is not infected and for the outside. */
    public int type(int compartment) {
        return typeOf(types, compartment);
    }

    static int typeOf(int[] types, int compartment) {
        return compartment == Flow.OUTSIDE ? -1 : types[compartment];
    }

    public List<String> infectedNames() {
        return declared.infected().stream().map(compartments()::get).toList();
    }

    /** The sum over the infected compartments. */
    public double infectedIn(double[] state) {
        double sum = 0;
        for (int index : infected) {
            sum += state[index];
        }
        return sum;
    }

    public List<Parameter> parameters() {
        return declared.parameters();
    }

    /** Where a compartment or parameter is declared. */
    public Location lineOf(String name) {
        return declared.lines().getOrDefault(name, declared.location());
    }

    public List<Flow> flows() {
        return declared.flows();
    }

    public Forcing forcing() {
        return forcing;
    }

    public Equations equations() {
        return equations;
    }

    public Linearisation linearisation() {
        return linearisation;
    }

    /** What one solver makes of the model's terms, which is made once and shared. */
    public synchronized <T> T derived(Class<T> kind, BiFunction<Model, Terms, T> maker) {
        return kind.cast(derived.computeIfAbsent(kind, absent -> maker.apply(this, terms)));
    }

    /** Refuses a model whose rates depend on time but which states no period, for a solver that needs one. */
    public void requirePeriod(String solver) {
        for (Flow flow : declared.period().isEmpty() && !forcing.isAbsent() ? flows() : List.<Flow>of()) {
            if (flow.rate().readsTime()) {
                throw flow.location()
                        .error("the rate of " + flow.label() + " depends on t, so " + solver
                                + " needs the model's period; add a line such as \"period: 365\"");
            }
        }
    }
}
