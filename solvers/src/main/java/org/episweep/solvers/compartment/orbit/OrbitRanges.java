package org.episweep.solvers.compartment.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.course.RunningPeak;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.ode.Chebyshev;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Step;
import org.episweep.solvers.numerics.ode.Timeline;

/** Follows a run, and gathers the least, the most and the mean of each cell, over all its stages, and of the infected. */
public final class OrbitRanges {
    private final Integrator run;
    private final List<ToDoubleFunction<double[]>> quantities = new ArrayList<>();
    private final List<RunningPeak> highs = new ArrayList<>();
    private final List<RunningPeak> lows = new ArrayList<>();
    private final double[] integrals;
    private double elapsed;

    public OrbitRanges(Model model, Integrator run) {
        this.run = run;
        for (StateBlock stock : model.declared().compartments()) {
            int cells = stock.groups().size();
            int end = stock.end();
            IntStream.range(stock.first(), stock.first() + cells)
                    .forEach(first -> quantities.add(state -> {
                        double sum = 0;
                        for (int cell = first; cell < end; cell += cells) {
                            sum += state[cell];
                        }
                        return sum;
                    }));
        }
        quantities.add(model::infectedIn);
        quantities.forEach(quantity -> {
            highs.add(new RunningPeak());
            lows.add(new RunningPeak());
        });
        integrals = new double[quantities.size()];
    }

    /** Runs across a timeline, and adds it to the ranges. */
    public void integrate(Timeline timeline) {
        run.integrate(timeline, this::accumulateStep);
    }

    /** The lowest value of the cell with this index, or of the number infected for the index after the last cell. */
    public double least(int index) {
        return -lows.get(index).value() + 0.0;
    }

    /** The highest value of the quantity with this index, which is numbered as for {@link #least}. */
    public double most(int index) {
        return highs.get(index).value();
    }

    /** The time average of the quantity with this index, kept within its range in spite of rounding. */
    public double mean(int index) {
        return Math.max(least(index), Math.min(most(index), integrals[index] / elapsed));
    }

    /** Updates the extremes and the integrals over one integration step. */
    private void accumulateStep(Step step) {
        double[] start = step.stateAt(step.start());
        double[] areas = new Chebyshev(step.start(), step.end(), step::stateAt).integral();
        for (int i = 0; i < integrals.length; i++) {
            ToDoubleFunction<double[]> quantity = quantities.get(i);
            // An event may have come between this step and the last.
            highs.get(i).note(step.start(), quantity.applyAsDouble(start));
            lows.get(i).note(step.start(), -quantity.applyAsDouble(start));
            highs.get(i).note(step, quantity);
            lows.get(i).note(step, state -> -quantity.applyAsDouble(state));
            integrals[i] += quantity.applyAsDouble(areas);
        }
        elapsed += step.end() - step.start();
    }
}
