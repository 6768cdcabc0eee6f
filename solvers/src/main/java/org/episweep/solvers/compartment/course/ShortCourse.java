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
 * A run of which only the peak and the infections are wanted. If it is over in few steps, errors have no time to grow,
 * and it keeps the stated accuracy with far longer steps than {@link Course} takes. Otherwise it gives up early.
 */
public final class ShortCourse {
    private static final double TOLERANCE = 5e-8;

    /** A share of the run. Closing in on a width from the whole of it would waste one step in twenty. */
    private static final double FIRST_WIDTH = 0.003;

    /** The steps allowed at the start, and the further ones by the end. */
    private static final int FIRST_STEPS = 90;

    private static final int LATER_STEPS = 130;

    /** A curve that changes by less than this share in a step, next to its peak, needs all its digits to place that peak. */
    private static final double LEVEL = 1e-3;

    /** A crest's time is off by about the tolerance over its sharpness, which is relative to its height and its time. */
    private static final double SHARP = 0.6;

    /** Once infection has fallen this far, it adds so little that it needs fewer digits, provided that it never returns. */
    private static final double TAIL = 100;

    private static final double MAX_SLACK = 1000;

    private final Model model;
    private final Course.Span span;
    private final Dynamics dynamics;
    private final Integrator run;
    private final RunningPeak infected = new RunningPeak();
    private double lastHeight;
    private double lastInfections;
    private double slack = 1;
    private int levelSteps;
    private int pieces;
    private boolean givenUp;

    private ShortCourse(BoundModel bound, Course.Span span) {
        this.span = span;
        model = bound.model();
        dynamics = Dynamics.counting(bound);
        run = Integrator.withLongSteps(
                dynamics,
                Arrays.copyOf(span.cells(), model.countedSize()),
                TOLERANCE,
                FIRST_WIDTH * (span.end() - span.start()));
    }

    /** The result, unless the run needs a {@link Course}. */
    public static Optional<Course.Result> run(BoundModel bound, Course.Span span) {
        Declarations declared = bound.model().declared();
        if (!declared.events().isEmpty()
                || !declared.switches().isEmpty()
                || !declared.observed().outputs().isEmpty()
                || !bound.model().derived().form().jumps().outputs().isEmpty()
                || !(span.end() > span.start())) {
            return Optional.empty();
        }
        ShortCourse course = new ShortCourse(bound, span);
        try {
            bound.forEachTimeline(
                    bound.model().derived().outputPrograms().forcing(), span.start(), span.end(), course::cross);
        } catch (SolveFailedException mayBeOfLongSteps) {
            return Optional.empty();
        }
        course.dynamics.release();
        return course.givenUp
                ? Optional.empty()
                : Optional.of(new Course.Result(
                        course.infected, course.run.state()[bound.model().infectionsIndex()], new double[0]));
    }

    private void cross(Timeline timeline) {
        for (int piece = 0; piece < timeline.pieces() && !givenUp; piece++) {
            pieces++;
            infected.note(timeline.start(piece), model.infectedIn(run.state()));
            run.cross(timeline, piece, timeline.start(piece), this::observe);
        }
    }

    private void observe(Step step) {
        infected.note(step, model::infectedIn);
        double height = step.atEnd(model::infectedIn);
        double length = span.end() - span.start();
        boolean level = height >= (1 - LEVEL) * infected.value()
                && Math.abs(height - lastHeight) <= LEVEL * height
                && step.end() - step.start() > LEVEL * length;
        levelSteps += level ? 1 : 0;
        boolean returns = slack > 1 && height > lastHeight;
        lastHeight = height;
        double infections = step.atEnd(state -> state[model.infectionsIndex()]);
        double fallen = Math.min(infected.value() / height, infections / (infections - lastInfections));
        lastInfections = infections;
        slack = fallen > TAIL ? Math.min(MAX_SLACK, fallen / TAIL) : 1;
        run.loosen(slack);
        boolean flatCrest = infected.time() > step.start()
                && infected.time() < step.end()
                && step.bend(model::infectedIn) * (infected.time() - span.start()) < SHARP * infected.value();
        givenUp = returns
                || flatCrest
                || levelSteps > 1
                || (double) (run.steps() - Math.min(pieces, LATER_STEPS))
                        > FIRST_STEPS + LATER_STEPS * (step.end() - span.start()) / length;
        if (givenUp) {
            step.cutAt(step.start());
        }
    }
}
