package org.episweep.solvers.formula.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.episweep.schemas.Location;
import org.episweep.solvers.backend.VectorCode;
import org.episweep.solvers.formula.Operator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random formulas on arrays have the same bits in vectors as in plain loops, and the values of the interpreter. */
class VectorStatementsTest {
    private static final List<Operator> OPERATORS = List.of(
            Operator.ADD,
            Operator.SUBTRACT,
            Operator.MULTIPLY,
            Operator.DIVIDE,
            Operator.NEGATE,
            Operator.SQRT,
            Operator.ABS,
            Operator.MIN,
            Operator.MAX);

    private final Terms terms = new Terms(Location.of("test"));
    private final Random random = new Random(5);

    @ParameterizedTest
    @CsvSource({"1, 8", "1, 16", "3, 9", "2, 23", "9, 1", "11, 3", "8, 8", "2, 27", "1, 53"})
    void everyShapeGivesTheSameBits(int towns, int ages) {
        assumeTrue(VectorCode.width().isPresent());
        Axis town = new Axis("town", towns, 0);
        Axis age = new Axis("age", ages, 1);
        int numbers = 4 * (towns + ages) * (towns + ages);
        for (int round = 0; round < 6; round++) {
            Program program = new Program(formulas(town, age, round == 0 ? 150 : 25));
            Program.Kernel plain = new JavaSource(program).kernel();
            Program.Kernel vectors = new JavaSource(program, VectorCode.width()).kernel();
            double[] parameters = amounts(numbers, round % 3 == 2 ? 0.7 : 0.15);
            double[] state = amounts(numbers, 0.15);

            double[] values = run(vectors, program.bind(parameters), state, program);

            assertThat(values).isEqualTo(run(plain, program.bind(parameters), state, program));
            assertThat(withoutSignedZeros(values))
                    .isEqualTo(withoutSignedZeros(program.bind(parameters).interpret(0.5, state)));
            assertThat(DoubleStream.of(values).filter(Double::isFinite).count()).isGreaterThan(values.length / 3);
        }
    }

    private static double[] run(Program.Kernel kernel, Program.Evaluator point, double[] state, Program program) {
        double[] out = new double[program.outputSlots().length];
        point.prepareForVectors();
        kernel.run(point.slots, point.matrices, program.elements(), 0.5, state, out);
        return out;
    }

    private static double[] withoutSignedZeros(double[] values) {
        return DoubleStream.of(values).map(value -> value + 0.0).toArray();
    }

    private double[] amounts(int count, double zeros) {
        return random.doubles(count).map(value -> value < zeros ? 0 : value).toArray();
    }

    private List<Term> formulas(Axis town, Axis age, int count) {
        Axes both = Axes.of(town, age);
        Term contacts = terms.parameter(0, Axes.of(age, age.as(Axis.Role.COLUMN)));
        List<Term> made = new ArrayList<>(List.of(
                terms.state(0, both),
                terms.state(both.size(), both),
                terms.state(2 * both.size(), Axes.of(age)),
                terms.state(2 * both.size() + age.size(), Axes.of(town)),
                terms.parameter(contacts.axes().size(), Axes.of(age)),
                terms.time()));
        int leaves = made.size();
        made.add(terms.mix(contacts, made.get(0), age));
        made.add(terms.mix(contacts, terms.times(made.get(2), made.get(4)), age));
        while (made.size() < count) {
            Term a = made.get(random.nextInt(made.size()));
            Term b = made.get(random.nextInt(leaves + 2));
            Operator operator = OPERATORS.get(random.nextInt(OPERATORS.size()));
            made.add(
                    switch (random.nextInt(20)) {
                        case 0 -> terms.apply(Operator.TANH, a);
                        case 1 -> terms.sum(terms.spread(a, both), Axes.of(town));
                        case 2 -> terms.spread(a, both);
                        case 3, 4, 5 -> terms.share(a, b);
                        default -> operator.arity() == 1 ? terms.apply(operator, a) : terms.apply(operator, a, b);
                    });
        }
        return made.stream().filter(term -> random.nextInt(3) > 0).toList();
    }
}
