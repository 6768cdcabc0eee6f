package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Flow;
import org.episweep.solvers.compartment.model.Rates;

/**
 * Fixed steps in which every flow moves a random amount with mean and variance rate times step: Poisson for tau-leaping,
 * and normal for the Euler-Maruyama solution of the diffusion. Steps also end where the rates jump or change sharply.
 */
final class Leaps extends Chain {
    private static final int MAX_CUTS = 5_000_000;

    private final Flow[] flows;
    private final Rates rates;
    private final boolean whole;
    private final double start;
    private final double end;
    private final double step;
    private final double[] cuts;
    private final double[] amounts;
    private final double[] demand;
    private double stepsDone;
    private int cutsDone;

    Leaps(BoundModel bound, RunPlan plan, double step) {
        flows = bound.model().flows().toArray(Flow[]::new);
        rates = new Rates(bound);
        whole = plan.stepping() == RunPlan.Stepping.TAU_LEAP;
        start = plan.startTime();
        end = plan.endTime();
        this.step = step;
        cuts = cuts(bound, start, end);
        amounts = new double[flows.length];
        demand = new double[bound.model().size()];
    }

    @Override
    void begin(RunState run) {
        super.begin(run);
        stepsDone = 0;
        cutsDone = 0;
    }

    @Override
    void advance(RunState run, double until) {
        double hair = 1e-9 * step;
        while (!run.isStopped() && cutsDone < cuts.length) {
            double regular = start + (stepsDone + 1) * step;
            double next = cuts[cutsDone] <= regular + hair ? cuts[cutsDone] : regular;
            if (next > until + hair) {
                return;
            }
            count(1, run);
            stepsDone += regular <= next + hair ? 1 : 0;
            cutsDone += next == cuts[cutsDone] ? 1 : 0;
            leap(run, next - run.time);
            run.time = next;
        }
    }

    private void leap(RunState run, double width) {
        double[] now = rates.ofEvents(run.time + width / 2, run.counts);
        Arrays.fill(demand, 0);
        for (int i = 0; i < flows.length; i++) {
            double mean = now[i] * width;
            if (mean > 0x1p53) {
                throw new SolveFailedException(flows[i].label() + " moves more people than can be counted at time "
                        + Words.number(run.time, 6));
            }
            amounts[i] =
                    mean == 0 ? 0 : whole ? run.random.poisson(mean) : mean + Math.sqrt(mean) * run.random.normal();
            if (source(i) != Flow.OUTSIDE) {
                demand[source(i)] += Math.abs(amounts[i]);
            }
        }
        for (int compartment = 0; compartment < demand.length; compartment++) {
            if (demand[compartment] > run.counts[compartment]) {
                ration(compartment, run);
            }
            run.counts[compartment] = Math.max(0, run.counts[compartment] - demand[compartment]);
        }
        for (int i = 0; i < flows.length; i++) {
            int target = amounts[i] < 0 ? flows[i].from() : flows[i].to();
            if (target != Flow.OUTSIDE) {
                run.counts[target] += Math.abs(amounts[i]);
            }
            run.infections += flows[i].infection() ? amounts[i] : 0;
        }
        run.recount();
    }

    /** Noise can make a flow run backwards for a step. */
    private int source(int flow) {
        return amounts[flow] < 0 ? flows[flow].to() : flows[flow].from();
    }

    /** Shares out a compartment among flows that ask for more than it holds. Whole people are rounded without bias. */
    private void ration(int compartment, RunState run) {
        double supply = run.counts[compartment];
        double offset = whole ? run.random.uniform() : 0;
        double asked = 0;
        double given = 0;
        for (int i = 0; i < flows.length; i++) {
            if (source(i) == compartment) {
                asked += Math.abs(amounts[i]);
                double due = supply * (asked / demand[compartment]);
                double reached = whole ? Math.min(supply, Math.floor(due + offset)) : due;
                amounts[i] = Math.copySign(reached - given, amounts[i]);
                given = reached;
            }
        }
    }

    private static double[] cuts(BoundModel bound, double start, double end) {
        DoubleStream.Builder cuts = DoubleStream.builder();
        long[] count = {0};
        bound.forEachTimeline(start, end, timeline -> {
            count[0] += timeline.pieces();
            if (count[0] > MAX_CUTS) {
                throw new SolveFailedException("the run holds more than the limit of " + Words.count(MAX_CUTS)
                        + " periods, jumps and pulses; shorten it");
            }
            for (int piece = 0; piece < timeline.pieces(); piece++) {
                cuts.add(timeline.end(piece));
            }
        });
        return cuts.build().toArray();
    }
}
