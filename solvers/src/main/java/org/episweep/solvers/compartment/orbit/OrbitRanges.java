package org.episweep.solvers.compartment.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Peak;
import org.episweep.solvers.numerics.ode.Step;
import org.episweep.solvers.numerics.ode.Timeline;
import org.jspecify.annotations.Nullable;

/** Follows a run, and gathers the least, the most and the mean of each compartment and of the infected. */
public final class OrbitRanges {
    private static final int TIMES_PER_PERIOD = 200;

    private final Integrator run;
    private final List<ToDoubleFunction<double[]>> quantities = new ArrayList<>();
    private final List<Peak> highs = new ArrayList<>();
    private final List<Peak> lows = new ArrayList<>();
    private final double[] integrals;
    private double elapsed;
    private int shown;

    public OrbitRanges(Model model, Integrator run) {
        this.run = run;
        IntStream.range(0, model.size()).forEach(index -> quantities.add(state -> state[index]));
        quantities.add(model::infectedIn);
        for (ToDoubleFunction<double[]> quantity : quantities) {
            highs.add(new Peak(quantity, run.state()));
            lows.add(new Peak(state -> -quantity.applyAsDouble(state), run.state()));
        }
        integrals = new double[quantities.size()];
    }

    /** Goes through the period of this number, counted from 0, and shows the observer evenly spaced states in it. */
    public void crossPeriod(Timeline cycle, int number, @Nullable BiConsumer<Double, double[]> observer) {
        shown = 0;
        run.cross(cycle, step -> {
            note(step);
            for (; observer != null && shown < TIMES_PER_PERIOD && phase(cycle, shown) <= step.end(); shown++) {
                observer.accept(phase(cycle, number * TIMES_PER_PERIOD + shown), step.stateAt(phase(cycle, shown)));
            }
        });
    }

    public void cross(Timeline timeline) {
        run.cross(timeline, this::note);
    }

    /** The least of the compartment of this index, or of the infected for the index after the last. */
    public double least(int index) {
        return -lows.get(index).value() + 0.0;
    }

    public double most(int index) {
        return highs.get(index).value();
    }

    public double mean(int index) {
        return Math.max(least(index), Math.min(most(index), integrals[index] / elapsed));
    }

    private static double phase(Timeline cycle, int count) {
        return cycle.length() * count / TIMES_PER_PERIOD;
    }

    private void note(Step step) {
        double[] end = step.stateAt(step.end());
        double[] areas = Curve.integral(step);
        for (int i = 0; i < integrals.length; i++) {
            highs.get(i).note(step, end);
            lows.get(i).note(step, end);
            integrals[i] += quantities.get(i).applyAsDouble(areas);
        }
        elapsed += step.end() - step.start();
    }
}
