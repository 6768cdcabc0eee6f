package org.episweep.jobs.sweep.design;

import java.util.List;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;

/**
 * The {@code local} sample, from which elasticities are computed. Its first row is the point itself. Each chosen
 * variable then has four rows, in which it alone moves by -2, -1, +1 and +2 steps on a log scale.
 */
public final class LocalDesign {
    public static final String METHOD = "local";

    /**
     * The step in the logarithm of a variable. Fourth-order differences are then good to 1e-12, and they magnify a
     * solver's own error 1,000 times.
     */
    public static final double STEP = 1e-3;

    /** The number of rows in which each variable is moved. */
    public static final int MOVES = 4;

    private LocalDesign() {}

    /** The number of rows in the design for this many variables. */
    static int rows(int names) {
        return 1 + MOVES * names;
    }

    /** The factor by which a row of the design multiplies the variable with this index. */
    static double factor(long row, int name) {
        long move = row - rows(name);
        return move < 0 || move >= MOVES ? 1 : StrictMath.exp(STEP * (double) (move < 2 ? move - 2 : move - 1));
    }

    /** Reads the names of the variables to move, and returns them in the order of their columns. */
    static List<String> names(Node.Mapping sample, VariableGraph variables, SolverDescriptor solver) {
        sample.allowing(List.of("method", "vary"));
        if (solver.stochastic()) {
            throw sample.error("a local sample moves each parameter too little to show above the random noise of "
                    + solver.name() + "; use another method");
        }
        if (!variables.withSource(ValueSource.Sampled.class).isEmpty()) {
            throw variables
                    .withSource(ValueSource.Sampled.class)
                    .get(0)
                    .location()
                    .error("a local sample makes no draws; give this one value, or use another method");
        }
        List<Variable> movable = variables.inColumnOrder().stream()
                .filter(LocalDesign::isMovable)
                .toList();
        List<String> known = movable.stream().map(Variable::name).toList();
        List<String> chosen = sample.find("vary")
                .map(vary -> vary.asOneOrMore().stream()
                        .map(item -> ScalarReader.choice(item, "smoothly varying number", known))
                        .toList())
                .orElseGet(() -> movable.stream()
                        .filter(LocalDesign::isConstant)
                        .map(Variable::name)
                        .toList());
        if (chosen.isEmpty() || chosen.size() > Limits.SAMPLED_PARAMETERS) {
            throw sample.error("a local sample moves from 1 to " + Limits.SAMPLED_PARAMETERS + " numbers, not "
                    + chosen.size() + "; list them under vary");
        }
        return known.stream().filter(chosen::contains).toList();
    }

    private static boolean isMovable(Variable variable) {
        Parameter parameter = variable.parameter();
        ValueSource source = variable.source();
        return (parameter != null ? parameter.type() : variable.column().type()) == ValueType.NUMBER
                && (source instanceof ValueSource.Given
                        || source instanceof ValueSource.Axis
                        || source instanceof ValueSource.FromRows);
    }

    private static boolean isConstant(Variable variable) {
        return variable.source() instanceof ValueSource.Given given
                && given.value().isConstant()
                && Double.isFinite((Double) given.value().constant());
    }
}
