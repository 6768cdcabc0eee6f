package org.episweep.solvers.formula.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.ScalarTerms;
import org.episweep.solvers.formula.bounds.Interval;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.hipparchus.analysis.differentiation.Gradient;
import org.junit.jupiter.api.Test;

/** Compiled code, derivatives and bounds on random formulas in x and y, which are state, t, and the parameter p. */
class CompiledTermsTest {
    private static final List<String> NAMES = List.of("x", "y", "t", "p");
    private static final double[] PARAMETERS = {0.7};

    private final Random random = new Random(11);
    private final Terms terms = new Terms(Location.of("test"));
    private final List<Formula> formulas =
            Stream.generate(() -> formula(4)).limit(400).toList();
    private final List<Term> roots =
            formulas.stream().map(formula -> ScalarTerms.of(terms, formula)).toList();

    @Test
    void compiledCodeGivesTheValuesOfTheLanguage() {
        int compared = 0;
        // All the formulas together are split over many methods, and a few fit in one.
        for (int count : new int[] {roots.size(), 4}) {
            Program program = new Program(roots.subList(0, count));
            for (int trial = 0; trial < 10; trial++) {
                double[] at = point();
                double[] compiled = evaluate(program, at);
                assertThat(compiled).containsExactly(program.bind(PARAMETERS).interpret(at[2], at));
                for (int i = 0; i < count; i++) {
                    if (isTame(formulas.get(i), at)) {
                        assertClose(
                                compiled[i],
                                formulas.get(i).bind(NAMES::indexOf).at(at),
                                formulas.get(i));
                        compared++;
                    }
                }
            }
        }
        assertThat(compared).isGreaterThan(2000);
    }

    @Test
    void derivativesMatchAutomaticDifferentiation() {
        int compared = 0;
        for (int variable = 0; variable < 2; variable++) {
            Program slopes = new Program(
                    new Derivatives(terms, roots).along(Map.of(terms.state(variable, Axes.NONE), terms.constant(1))));
            for (int trial = 0; trial < 10; trial++) {
                double[] at = point();
                double[] actual = evaluate(slopes, at);
                for (int i = 0; i < actual.length; i++) {
                    double expected = gradient(formulas.get(i), at).getPartialDerivative(variable);
                    if (Double.isFinite(expected) && isTame(formulas.get(i), at)) {
                        assertClose(actual[i], expected, formulas.get(i));
                        compared += expected != 0 ? 1 : 0;
                    }
                }
            }
        }
        assertThat(compared).isGreaterThan(1000);
    }

    @Test
    void boundsHoldEveryValue() {
        Program program = new Program(roots);
        TermBounds enclosure = new TermBounds(program, PARAMETERS);
        int finite = 0;
        for (int trial = 0; trial < 40; trial++) {
            double[] low = point();
            double width = trial % 2 == 0 ? 0.05 : 2;
            enclosure.over(low[2], low[2] + width, low, new double[] {low[0] + width, low[1] + width});
            for (int sample = 0; sample < 10; sample++) {
                double[] at = low.clone();
                for (int i = 0; i < 3; i++) {
                    at[i] += width * (sample < 8 ? sample >> i & 1 : random.nextDouble());
                }
                double[] values = program.bind(PARAMETERS).interpret(at[2], at);
                for (int i = 0; i < values.length; i++) {
                    Interval bounds = enclosure.output(i);
                    double slack = 1e-12 * (1 + Math.abs(values[i]));
                    if (isTame(formulas.get(i), at)) {
                        assertThat(values[i])
                                .as("%s", formulas.get(i))
                                .isBetween(bounds.low() - slack, bounds.high() + slack);
                        finite += Double.isFinite(bounds.maxMagnitude()) ? 1 : 0;
                    }
                }
            }
        }
        assertThat(finite).isGreaterThan(50_000);
    }

    private static void assertClose(double actual, double expected, Formula formula) {
        assertThat(actual).as("%s", formula).isCloseTo(expected, within(1e-9 * (1 + Math.abs(expected))));
    }

    private static double[] evaluate(Program program, double[] at) {
        double[] out = new double[program.outputs().size()];
        program.bind(PARAMETERS).at(at[2], at, out);
        return out;
    }

    /** Whether every part is defined and of a moderate size, so that two routes to a value must agree. */
    private static boolean isTame(Formula formula, double[] at) {
        return Math.abs(formula.bind(NAMES::indexOf).at(at)) < 1e3
                && formula.parts().stream().allMatch(part -> isTame(part, at));
    }

    private double[] point() {
        return new double[] {
            3 * random.nextDouble() - 1, 2 * random.nextDouble(), 4 * random.nextDouble(), PARAMETERS[0]
        };
    }

    private Formula formula(int depth) {
        if (depth == 0 || random.nextInt(8) == 0) {
            return random.nextInt(5) == 0
                    ? new Formula.Constant(1 + random.nextInt(3))
                    : new Formula.Name(NAMES.get(random.nextInt(4)));
        }
        Operator[] all = Operator.values();
        Operator operator = all[random.nextInt(random.nextBoolean() ? 5 : all.length)];
        List<Formula> parts = new ArrayList<>();
        while (parts.size() < operator.arity()) {
            parts.add(formula(depth - 1));
        }
        return new Formula.Apply(operator, parts);
    }

    private static Gradient gradient(Formula formula, double[] at) {
        Gradient flat = Gradient.constant(4, formula.bind(NAMES::indexOf).at(at));
        if (!(formula instanceof Formula.Apply apply)) {
            int index = NAMES.indexOf(formula.toString());
            return index < 0 ? flat : Gradient.variable(4, index, at[index]);
        }
        List<Gradient> parts =
                apply.parts().stream().map(part -> gradient(part, at)).toList();
        Gradient a = parts.get(0);
        Gradient b = parts.get(Math.min(1, parts.size() - 1));
        return switch (apply.operator()) {
            case ADD -> a.add(b);
            case SUBTRACT -> a.subtract(b);
            case MULTIPLY -> a.multiply(b);
            case DIVIDE -> a.divide(b);
            case POWER -> apply.parts().get(1) instanceof Formula.Constant ? a.pow(b.getValue()) : a.pow(b);
            case NEGATE -> a.negate();
            case IF -> parts.get(a.getValue() != 0 ? 1 : 2);
            case EXP -> a.exp();
            case LOG -> a.log();
            case LOG10 -> a.log10();
            case SQRT -> a.sqrt();
            case ABS -> a.abs();
            case MIN -> a.getValue() < b.getValue() ? a : b;
            case MAX -> a.getValue() < b.getValue() ? b : a;
            case MOD -> a.subtract(b.multiply(Math.floor(a.getValue() / b.getValue())));
            case SIN -> a.sin();
            case COS -> a.cos();
            case TAN -> a.tan();
            case TANH -> a.tanh();
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, AND, OR, NOT, FLOOR, ROUND -> flat;
        };
    }
}
