package org.episweep.solvers;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Words;

/** The solvers on the class path: episweep's own and those in users' jars. */
public final class Catalogue {
    private final Map<String, Solver> solvers = new TreeMap<>();

    private Catalogue(ClassLoader loader) {
        try {
            for (Solver solver : ServiceLoader.load(Solver.class, loader)) {
                Solver other = solvers.put(solver.descriptor().name(), solver);
                if (other != null) {
                    throw new InputException("two solvers are named "
                            + Words.quote(solver.descriptor().name()) + ": "
                            + other.getClass().getName() + " and "
                            + solver.getClass().getName() + "; rename one");
                }
            }
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new InputException("a solver could not be loaded: "
                    + Words.oneLine(e + (e.getCause() == null ? "" : ", because of " + e.getCause())));
        }
    }

    /** Finds the solvers through the thread's class loader, to which Spark adds the jars of {@code --jars}. */
    public static Catalogue load() {
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        return new Catalogue(context != null ? context : Catalogue.class.getClassLoader());
    }

    /** Every solver, in order of name. */
    public List<Solver> all() {
        return List.copyOf(solvers.values());
    }

    /** Every solver's name, in alphabetical order. */
    public List<String> names() {
        return List.copyOf(solvers.keySet());
    }

    /** The solver of this name. */
    public Optional<Solver> find(String name) {
        return Optional.ofNullable(solvers.get(name));
    }
}
