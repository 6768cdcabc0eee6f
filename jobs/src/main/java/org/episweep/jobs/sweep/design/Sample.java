package org.episweep.jobs.sweep.design;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.episweep.solvers.numerics.random.ShiftedSobol;
import org.jspecify.annotations.Nullable;

/**
 * The {@code sample} key of a sweep: a design on the unit cube, any row of which can be computed from its index alone.
 *
 * @param draws the draws from a fit or a file, which stand beside the design's, or null
 * @param names the variables that take the design's coordinates, in order
 */
record Sample(
        String method,
        int size,
        int dimensions,
        long seed,
        List<String> names,
        @Nullable JointDraws draws) implements Serializable {
    static final String SALTELLI = "saltelli";
    static final List<String> METHODS = List.of("sobol", "latin-hypercube", "random", SALTELLI, LocalDesign.METHOD);

    /** The rows of a sample. An instance is for one thread. */
    @FunctionalInterface
    interface Design {
        /** Fills in one row: coordinates strictly between 0 and 1 or, in a local sample, factors. */
        void fill(long row, double[] coordinates);
    }

    static Sample read(
            Node node, @Nullable JointDraws draws, VariableGraph variables, SolverDescriptor solver, long seed) {
        Node.Mapping sample = node.asMapping("sample");
        if (draws != null
                && sample.entries().get("method") instanceof Node.Scalar named
                && Set.of(SALTELLI, LocalDesign.METHOD).contains(named.text())) {
            throw named.error("a " + named.text() + " sample would mix the values of different draws,"
                    + " and so lose their correlations; use sobol, latin-hypercube or random with from");
        }
        if (sample.entries().get("method") instanceof Node.Scalar named
                && named.text().equals(LocalDesign.METHOD)) {
            List<String> moved = LocalDesign.names(sample, variables, solver);
            return new Sample(LocalDesign.METHOD, LocalDesign.rows(moved.size()), moved.size(), 0, moved, null);
        }
        String method = draws != null && sample.find("method").isEmpty()
                ? METHODS.get(0)
                : ScalarReader.choice(
                        sample.allowing(List.of("method", "size", "from", "columns"))
                                .require("method", "sample"),
                        "method",
                        METHODS);
        if (draws == null && sample.find("columns").isPresent()) {
            throw sample.locationOf("columns")
                    .error("columns chooses among the draws of a fit or a file; add from, or remove it");
        }
        List<String> drawn = variables.withSource(ValueSource.Sampled.class).stream()
                .map(Variable::name)
                .toList();
        int dimensions = drawn.size();
        int size = draws != null
                ? draws.size()
                : (int) ScalarReader.count(sample.require("size", "sample"), "size", 1, Limits.SAMPLE_SIZE);
        if (dimensions == 0 && draws == null) {
            throw node.error("there is nothing to sample; give a parameter as {distribution: uniform, min: 0, max: 1}");
        }
        if (dimensions > Limits.SAMPLED_PARAMETERS) {
            throw node.error(
                    "the sample has " + dimensions + " parameters, past the limit of " + Limits.SAMPLED_PARAMETERS);
        }
        // Point ids are never negative, so this stream is no point's.
        return new Sample(method, size, dimensions, RandomStreams.derive(seed, -1), drawn, draws);
    }

    boolean isLocal() {
        return method.equals(LocalDesign.METHOD);
    }

    /** The variables that the sample varies in their own right. */
    List<String> inputs() {
        return draws == null
                ? names
                : Stream.concat(draws.inputs().stream(), names.stream()).toList();
    }

    /** The number of rows in the design, which for Saltelli's method is a multiple of its size. */
    long rows() {
        return method.equals(SALTELLI) ? size * (dimensions + 2L) : size;
    }

    Design design() {
        if (dimensions == 0) {
            return (row, coordinates) -> {};
        }
        return switch (method) {
            case "sobol" -> new ShiftedSobol(dimensions, seed)::fill;
            case "latin-hypercube" -> latinHypercube();
            case SALTELLI -> saltelli();
            case LocalDesign.METHOD -> (row, factors) -> Arrays.setAll(factors, i -> LocalDesign.factor(row, i));
            default -> (row, coordinates) -> Arrays.setAll(coordinates, i -> RandomStreams.openUnit(bits(i, row)));
        };
    }

    /**
     * A Latin hypercube (McKay, Beckman and Conover 1979): each coordinate visits every stratum once, in a shuffled
     * order.
     */
    private Design latinHypercube() {
        Permutation[] strata = new Permutation[dimensions];
        Arrays.setAll(strata, i -> new Permutation(size, bits(i, -1)));
        // The position within a stratum has 20 bits, which keeps the sum exact and the result clear of the stratum's
        // edges.
        return (row, coordinates) -> Arrays.setAll(
                coordinates,
                i -> ((double) strata[i].at(row) + ((double) (bits(i, row) >>> 44) + 0.5) * 0x1p-20) / size);
    }

    /**
     * Saltelli's design for Sobol indices. For d variables, each block of d + 2 rows holds a point A, a point B, and
     * then, for each i, A with its i-th coordinate taken from B.
     */
    private Design saltelli() {
        ShiftedSobol pairs = new ShiftedSobol(2 * dimensions, seed);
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

    /** 64 random bits that depend only on the seed, the coordinate and the row. */
    private long bits(int coordinate, long row) {
        return RandomStreams.derive(RandomStreams.derive(seed, coordinate), row);
    }
}
