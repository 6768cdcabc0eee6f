package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.PeriodicOrbit.Range;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.Curve;
import org.episweep.solvers.numerics.Integrator;
import org.episweep.solvers.numerics.Step;
import org.episweep.solvers.numerics.Timeline;
import org.jspecify.annotations.Nullable;

/** Follows a run, and gathers the least, the most and the mean of each compartment and of the infected. */
final class Survey {
    private static final int TIMES_PER_PERIOD = 200;

    private final Integrator run;
    private final List<ToDoubleFunction<double[]>> quantities = new ArrayList<>();
    private final List<Peak> highs = new ArrayList<>();
    private final List<Peak> lows = new ArrayList<>();
    private final double[] integrals;
    private double elapsed;
    private int shown;

    Survey(Model model, Integrator run) {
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
    void crossPeriod(Timeline cycle, int number, @Nullable StateObserver observer) {
        shown = 0;
        run.cross(cycle, step -> {
            note(step);
            for (; observer != null && shown < TIMES_PER_PERIOD && phase(cycle, shown) <= step.end(); shown++) {
                observer.accept(phase(cycle, number * TIMES_PER_PERIOD + shown), step.stateAt(phase(cycle, shown)));
            }
        });
    }

    void cross(Timeline timeline) {
        run.cross(timeline, this::note);
    }

    /** The range of the compartment of this index, or of the infected for the index after the last. */
    Range range(int index) {
        double least = -lows.get(index).value() + 0.0;
        double most = highs.get(index).value();
        return new Range(least, most, Math.max(least, Math.min(most, integrals[index] / elapsed)));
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
