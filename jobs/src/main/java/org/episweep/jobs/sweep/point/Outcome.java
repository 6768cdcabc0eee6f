package org.episweep.jobs.sweep.point;

import java.util.concurrent.atomic.AtomicInteger;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Status;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A point's status and message. Whatever a solver throws becomes an outcome, so that no single point can end a run. */
public record Outcome(Status status, @Nullable String message) {
    static final Outcome OK = new Outcome(Status.OK, null);
    /** How the message of a row that is ok begins, if {@code run} is to show it as a warning. */
    public static final String WARNING = "warning: ";

    private static final int LONGEST_MESSAGE = 1000;

    /** How many more stack traces to log. The number is limited, since one bug may break a million points. */
    private static final AtomicInteger STACK_TRACES_LEFT = new AtomicInteger(10);

    /** Runs the code, and turns whatever it throws into an outcome. Only the cancellation of a task, and a failure to run tasks, are passed on. */
    static Outcome of(Runnable solve) {
        try {
            solve.run();
            return OK;
        } catch (InvalidPointException e) {
            return notOk(Status.INVALID, e.getMessage());
        } catch (Scheduler.Failure e) {
            throw e;
        } catch (InputException e) {
            return notOk(Status.INVALID, e.problem());
        } catch (SolveFailedException e) {
            return notOk(Status.FAILED, e.getMessage());
        } catch (RuntimeException | StackOverflowError | AssertionError e) {
            // A killed task may surface as anything, and must not be stored as a failed point.
            Cancellation.check();
            if (STACK_TRACES_LEFT.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
                LoggerFactory.getLogger(Outcome.class).warn("A solver broke", e);
            }
            return notOk(Status.FAILED, "the solver broke: " + e);
        }
    }

    private static Outcome notOk(Status status, @Nullable String reason) {
        Cancellation.check();
        String text = String.valueOf(reason);
        return new Outcome(status, text.length() > LONGEST_MESSAGE ? text.substring(0, LONGEST_MESSAGE) + "..." : text);
    }

    /**
     * Does nothing if the outcome is ok. Otherwise throws the exception that gives the same status, with the prefix
     * before its message.
     */
    void rethrow(String context) {
        if (status != Status.OK) {
            throw status == Status.INVALID
                    ? new InvalidPointException(context + message)
                    : new SolveFailedException(context + message);
        }
    }
}
