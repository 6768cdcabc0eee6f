package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * The {@code sample} key: a design on the unit cube, of which any row is computed from its index alone.
 *
 * @param names the variables that are its coordinates
 */
record Sample(String method, int size, int dimensions, long seed, List<String> names) implements Serializable {
    static final String SALTELLI = "saltelli";
    static final List<String> METHODS = List.of("sobol", "latin-hypercube", "random", SALTELLI, LocalDesign.METHOD);

    /** Fills in one row of the design, with coordinates strictly between 0 and 1, or factors in a local one. Not for sharing by threads. */
    @FunctionalInterface
    interface Design {
        void fill(long row, double[] coordinates);
    }

    static Sample read(Node node, Variables variables, SolverDescriptor solver, long seed) {
        Node.Mapping sample = node.asMapping("sample");
        if (sample.entries().get("method") instanceof Node.Scalar named
                && named.text().equals(LocalDesign.METHOD)) {
            List<String> moved = LocalDesign.names(sample, variables, solver);
            return new Sample(LocalDesign.METHOD, LocalDesign.rows(moved.size()), moved.size(), 0, moved);
        }
        String method = SingleValues.choice(
                sample.allowing(List.of("method", "size")).require("method", "sample"), "method", METHODS);
        List<String> drawn =
                variables.from(Source.Draw.class).stream().map(Variable::name).toList();
        int dimensions = drawn.size();
        int size = (int) SingleValues.count(sample.require("size", "sample"), "size", 1, Limits.SAMPLE_SIZE);
        if (dimensions == 0) {
            throw node.error("there is nothing to sample; give a parameter as {distribution: uniform, min: 0, max: 1}");
        }
        if (dimensions > Limits.SAMPLED_PARAMETERS) {
            throw node.error(
                    "the sample has " + dimensions + " parameters, past the limit of " + Limits.SAMPLED_PARAMETERS);
        }
        // Point ids are never negative, so this stream is no point's.
        return new Sample(method, size, dimensions, RandomStreams.derive(seed, -1), drawn);
    }

    boolean isLocal() {
        return method.equals(LocalDesign.METHOD);
    }

    long rows() {
        return method.equals(SALTELLI) ? size * (dimensions + 2L) : size;
    }

    Design design() {
        return switch (method) {
            case "sobol" -> sobol(dimensions);
            case "latin-hypercube" -> latinHypercube();
            case SALTELLI -> saltelli();
            case LocalDesign.METHOD -> (row, factors) -> Arrays.setAll(factors, i -> LocalDesign.factor(row, i));
            default -> (row, coordinates) -> Arrays.setAll(coordinates, i -> RandomStreams.openUnit(bits(i, row)));
        };
    }

    /** The digital shift keeps the sequence's balance, and moves its first point off the corner. */
    private Design sobol(int width) {
        SobolSequenceGenerator sequence = new SobolSequenceGenerator(width);
        long[] shifts = IntStream.range(0, width)
                .mapToLong(i -> RandomStreams.derive(seed, i))
                .toArray();
        return (row, coordinates) -> {
            double[] plain = sequence.getNextIndex() == row ? sequence.nextVector() : sequence.skipTo((int) row);
            Arrays.setAll(coordinates, i -> RandomStreams.openUnit(((long) (plain[i] * 0x1p52) << 12) ^ shifts[i]));
        };
    }

    private Design latinHypercube() {
        Permutation[] strata = new Permutation[dimensions];
        Arrays.setAll(strata, i -> new Permutation(size, bits(i, -1)));
        // Twenty bits within the stratum keep the sum exact, and the quotient clear of the stratum's edges.
        return (row, coordinates) -> Arrays.setAll(
                coordinates,
                i -> ((double) strata[i].at(row) + ((double) (bits(i, row) >>> 44) + 0.5) * 0x1p-20) / size);
    }

    /** Each block of d + 2 rows is A, then B, then A with its i-th coordinate from B for each i. */
    private Design saltelli() {
        Design pairs = sobol(2 * dimensions);
        double[] pair = new double[2 * dimensions];
        long[] held = {-1};
        return (row, coordinates) -> {
            long block = row / (dimensions + 2);
            long place = row % (dimensions + 2);
            if (held[0] != block) {
                pairs.fill(block, pair);
                held[0] = block;
            }
            Arrays.setAll(coordinates, i -> pair[place == 1 || place == i + 2L ? dimensions + i : i]);
        };
    }

    private long bits(int coordinate, long row) {
        return RandomStreams.derive(RandomStreams.derive(seed, coordinate), row);
    }
}
