package org.episweep.jobs.sweep;

import java.util.List;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;

/** The sample that gives elasticities: the point itself, and then each number moved by 2 steps down, 1 down, 1 up and 2 up. */
public final class LocalDesign {
    public static final String METHOD = "local";

    /** In the logarithm. Differences of fourth order are then good to 1e-12, and magnify a solver's error 1,000 times. */
    public static final double STEP = 1e-3;

    public static final int MOVES = 4;

    private LocalDesign() {}

    static int rows(int names) {
        return 1 + MOVES * names;
    }

    static double factor(long row, int name) {
        long move = row - rows(name);
        return move < 0 || move >= MOVES ? 1 : StrictMath.exp(STEP * (double) (move < 2 ? move - 2 : move - 1));
    }

    /** The names that move, in the order of their columns. */
    static List<String> names(Node.Mapping sample, Variables variables, SolverDescriptor solver) {
        sample.allowing(List.of("method", "vary"));
        if (solver.stochastic()) {
            throw sample.error("chance would swamp the small moves of a local sample in " + solver.name()
                    + "; use another method");
        }
        if (!variables.from(Source.Draw.class).isEmpty()) {
            throw variables
                    .from(Source.Draw.class)
                    .get(0)
                    .location()
                    .error("a local sample makes no draws; give this one value, or use another method");
        }
        List<Variable> movable = variables.inColumnOrder().stream()
                .filter(LocalDesign::isMovable)
                .toList();
        List<String> known = movable.stream().map(Variable::name).toList();
        List<String> chosen = sample.find("vary")
                .map(vary -> (vary instanceof Node.Sequence list ? list.items() : List.of(vary))
                        .stream()
                                .map(item -> SingleValues.choice(item, "smoothly varying number", known))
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
        Source source = variable.source();
        return (parameter != null ? parameter.type() : variable.column().type()) == ValueType.NUMBER
                && (source instanceof Source.Given || source instanceof Source.Axis || source instanceof Source.Cell);
    }

    private static boolean isConstant(Variable variable) {
        return variable.source() instanceof Source.Given given
                && given.value().isConstant()
                && Double.isFinite((Double) given.value().constant());
    }
}
