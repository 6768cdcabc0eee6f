package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import java.util.Optional;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Step;
import org.episweep.solvers.numerics.ode.Timeline;

/**
 * A quick run of the differential equations, for when only the peak and the infections are wanted.
 *
 * <p>If the run is over in few steps, errors have no time to grow, so it keeps the stated accuracy with far longer
 * steps than {@link Course} takes. It gives up as soon as that is in doubt, and the caller then uses a {@code Course}.
 */
public final class ShortCourse {
    /** The integrator's relative error in one step. */
    private static final double TOLERANCE = 5e-8;

    /** The first step's share of the run. Shrinking to it from the whole run would waste one step in twenty. */
    private static final double FIRST_STEP_SHARE = 0.003;

    /** The steps allowed at the start of the run. */
    private static final int STEPS_ALLOWED_AT_START = 90;

    /** The further steps that are allowed by the end of the run, in proportion to the time covered. */
    private static final int FURTHER_STEPS_ALLOWED = 130;

    /**
     * A step is level if the infected stay within this share of their peak. Such a peak needs every digit to be placed.
     */
    private static final double LEVEL_SHARE = 1e-3;

    /**
     * The least sharpness of a peak, relative to its height and time. Its time errs by about the tolerance over that.
     */
    private static final double MIN_PEAK_SHARPNESS = 0.6;

    /**
     * Once infection has fallen by this factor, it adds so little that it needs fewer digits, unless it rises again.
     */
    private static final double FALL_BEFORE_TAIL = 100;

    /** The largest factor by which the tolerance is loosened in the tail of an epidemic. */
    private static final double MAX_LOOSENING = 1000;

    private final Model model;
    private final Course.Span span;

    private final Integrator integrator;
    private final RunningPeak peakInfected = new RunningPeak();
    private double lastHeight;
    private double lastInfections;
    /** The factor by which the tolerance is loosened at present. */
    private double loosening = 1;

    private int levelSteps;
    private int pieces;
    private boolean givenUp;

    private ShortCourse(BoundModel bound, Course.Span span) {
        this.span = span;
        model = bound.model();

        integrator = Integrator.withLongSteps(
                Dynamics.counting(bound),
                Arrays.copyOf(span.cells(), model.countedSize()),
                TOLERANCE,
                FIRST_STEP_SHARE * (span.end() - span.start()));
    }

    /** Returns the result, or nothing if the model or this run needs a {@link Course}. */
    public static Optional<Course.Result> run(BoundModel bound, Course.Span span) {
        Declarations declared = bound.model().declared();
        if (!declared.events().isEmpty()
                || !declared.switches().isEmpty()
                || !declared.reporting().outputs().isEmpty()
                || !bound.model().derived().form().jumps().outputs().isEmpty()
                || !(span.end() > span.start())) {
            return Optional.empty();
        }
        ShortCourse course = new ShortCourse(bound, span);
        try {
            bound.forEachTimeline(
                    bound.model().derived().outputPrograms().forcing(), span.start(), span.end(), course::integrate);
        } catch (SolveFailedException mayBeOfLongSteps) {
            return Optional.empty();
        }

        return course.givenUp
                ? Optional.empty()
                : Optional.of(new Course.Result(
                        course.peakInfected,
                        course.integrator.state()[bound.model().infectionsIndex()],
                        new double[0]));
    }

    /** Integrates over each smooth piece of a timeline, until the run gives up. */
    private void integrate(Timeline timeline) {
        for (int piece = 0; piece < timeline.pieces() && !givenUp; piece++) {
            pieces++;
            peakInfected.note(timeline.start(piece), model.infectedIn(integrator.state()));
            integrator.integrate(timeline, piece, timeline.start(piece), this::handleStep);
        }
    }

    /**
     * Takes in one step: updates the peak, loosens the tolerance in the tail, and gives up if the accuracy is in doubt.
     */
    private void handleStep(Step step) {
        peakInfected.note(step, model::infectedIn);
        double height = step.atEnd(model::infectedIn);
        double length = span.end() - span.start();
        boolean level = height >= (1 - LEVEL_SHARE) * peakInfected.value()
                && Math.abs(height - lastHeight) <= LEVEL_SHARE * height
                && step.end() - step.start() > LEVEL_SHARE * length;
        levelSteps += level ? 1 : 0;
        boolean returns = loosening > 1 && height > lastHeight;
        lastHeight = height;
        double infections = step.atEnd(state -> state[model.infectionsIndex()]);
        double fallen = Math.min(peakInfected.value() / height, infections / (infections - lastInfections));
        lastInfections = infections;
        loosening = fallen > FALL_BEFORE_TAIL ? Math.min(MAX_LOOSENING, fallen / FALL_BEFORE_TAIL) : 1;
        integrator.loosen(loosening);
        boolean flatCrest = peakInfected.time() > step.start()
                && peakInfected.time() < step.end()
                && step.bend(model::infectedIn) * (peakInfected.time() - span.start())
                        < MIN_PEAK_SHARPNESS * peakInfected.value();
        givenUp = returns
                || flatCrest
                || levelSteps > 1
                || (double) (integrator.steps() - Math.min(pieces, FURTHER_STEPS_ALLOWED))
                        > STEPS_ALLOWED_AT_START + FURTHER_STEPS_ALLOWED * (step.end() - span.start()) / length;
        if (givenUp) {
            step.cutAt(step.start());
        }
    }
}
