package org.episweep.solvers.compartment.stochastic.steps;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.random.RandomDraws;

/** Draws a model's noise from step to step. It does nothing in a variant that holds each noise at its mean. */
public final class NoiseProcess {
    private record Source(StateBlock state, double size) {}

    private final Source[] whites;
    private final Source[] walks;
    private final int lanes;

    public NoiseProcess(BoundModel bound, int lanes) {
        this.lanes = lanes;
        whites = sources(bound, Declarations.Noise.Kind.WHITE);
        walks = sources(bound, Declarations.Noise.Kind.WALK);
    }

    /** Puts each noise's mean in the state vector of a run that has yet to start. */
    public static void start(Model model, double[] state) {
        for (Declarations.Noise noise : model.declared().noise()) {
            noise.state()
                    .ifPresent(block -> Arrays.fill(
                            state, block.first(), block.end(), noise.kind().mean()));
        }
    }

    /** Draws the white noise for a step of this width, with the mean 1 and the variance size^2 / width (Bretó and others, 2009). */
    public void beforeStep(double[] state, int active, double width, RandomDraws random) {
        for (Source white : whites) {
            double shape = width / (white.size() * white.size());
            for (int cell = white.state().first(); cell < white.state().end(); cell++) {
                for (int lane = 0; lane < active; lane++) {
                    state[cell * lanes + lane] =
                            shape < Double.POSITIVE_INFINITY ? random.quickGamma(shape) / shape : 1;
                }
            }
        }
    }

    /** Moves each walk on to the end of a step of this width. */
    public void afterStep(double[] state, int active, double width, RandomDraws random) {
        for (Source walk : walks) {
            double spread = walk.size() * Math.sqrt(width);
            for (int cell = walk.state().first(); cell < walk.state().end(); cell++) {
                for (int lane = 0; lane < active; lane++) {
                    state[cell * lanes + lane] += spread * random.normal();
                }
            }
        }
    }

    private static Source[] sources(BoundModel bound, Declarations.Noise.Kind kind) {
        List<Declarations.Noise> all = bound.model().declared().noise();
        double[] sizes = bound.noiseSizes();
        return IntStream.range(0, sizes.length)
                .filter(i -> all.get(i).kind() == kind && sizes[i] > 0)
                .boxed()
                .flatMap(i -> all.get(i).state().map(state -> new Source(state, sizes[i])).stream())
                .toArray(Source[]::new);
    }
}
