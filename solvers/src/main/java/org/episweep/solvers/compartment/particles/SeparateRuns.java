package org.episweep.solvers.compartment.particles;

import java.util.Arrays;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.stochastic.RunPlan;
import org.episweep.solvers.compartment.stochastic.RunState;
import org.episweep.solvers.compartment.stochastic.RunStepper;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomDraws;

/** Particles that are each a run of their own, which suits every method and every model. */
final class SeparateRuns implements ParticleStates {
    /** Roughly what a run and its stream take in bytes beside their numbers, and what each summary, switch or window adds. */
    private static final int BYTES_OF_RUN = 340;

    private static final int BYTES_OF_MEMORY = 200;

    private final RunStepper stepper;
    private final RunState[] runs;

    /** A stream belongs to a place, and not to the run in it, so that copies go different ways. */
    private final RandomDraws[] streams;

    private final int lanes;
    private final double[] block;

    SeparateRuns(RunStepper stepper, RunPlan plan, int lanes) {
        this.stepper = stepper;
        this.lanes = lanes;
        streams = new RandomDraws[(int) plan.replicates()];
        Arrays.setAll(streams, place -> new RandomDraws(plan.seed(), place));
        runs = Arrays.stream(streams).map(stepper::start).toArray(RunState[]::new);
        block = new double[runs[0].counts.length * lanes];
    }

    static double bytesOfParticle(Model model) {
        Declarations.Reporting reporting = model.declared().reporting();
        int remembered = Stream.of(
                        reporting.summaries().stream().map(Declarations.Summary::result),
                        reporting.windows().stream()
                                .filter(window -> window.span().isPresent())
                                .map(Declarations.Window::value),
                        model.declared().switches().stream().map(Declarations.Switch::state))
                .flatMap(blocks -> blocks)
                .mapToInt(state -> state.axes().size())
                .sum();
        return BYTES_OF_RUN
                + (double) Double.BYTES * reporting.size()
                + (remembered == 0 ? 0 : BYTES_OF_MEMORY * (2.0 + remembered));
    }

    @Override
    public void advance(double until) {
        for (int place = 0; place < runs.length; place++) {
            Cancellation.check();
            stepper.advancePastExtinction(runs[place], until, streams[place]);
        }
        stepper.requireShortEnoughStep();
    }

    @Override
    public double[] block(int index, double time) {
        for (int place = index * lanes; place < Math.min(runs.length, (index + 1) * lanes); place++) {
            int lane = place % lanes;
            stepper.readRow(runs[place], time, state -> {
                for (int i = 0; i < state.length; i++) {
                    block[i * lanes + lane] = state[i];
                }
            });
        }
        return block;
    }

    @Override
    public void copy(int from, int to) {
        runs[to].copyFrom(runs[from]);
        stepper.drawFutureAgain(runs[to], streams[to]);
    }

    @Override
    public RunState atEnd(int particle) {
        return runs[particle];
    }
}
