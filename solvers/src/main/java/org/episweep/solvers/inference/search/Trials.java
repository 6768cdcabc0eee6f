package org.episweep.solvers.inference.search;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.episweep.schemas.Status;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Evaluation;
import org.episweep.solvers.inference.Objective;
import org.jspecify.annotations.Nullable;

/** Turns an objective into a {@link Loss}, and keeps what a result or a message needs to know of its evaluations. */
final class Trials implements Serializable {
    private static final long serialVersionUID = 1;

    private long count;
    private double leastLoss = Double.POSITIVE_INFINITY;
    private double greatestLoss = Double.NEGATIVE_INFINITY;
    private @Nullable Evaluation lastUnusable;

    /** A new record of these trials followed by some later ones. */
    Trials plus(Trials later) {
        Trials both = new Trials();
        both.count = count + later.count;
        both.leastLoss = Math.min(leastLoss, later.leastLoss);
        both.greatestLoss = Math.max(greatestLoss, later.greatestLoss);
        both.lastUnusable = later.lastUnusable != null ? later.lastUnusable : lastUnusable;
        return both;
    }

    long count() {
        return count;
    }

    boolean allTheSame() {
        return leastLoss == greatestLoss;
    }

    /** The loss at vectors of values, with each one counted as an evaluation. */
    Loss counted(Objective objective, Problem problem) {
        Loss loss = uncounted(objective, problem);
        return vectors -> {
            count += vectors.length;
            return loss.atEach(vectors);
        };
    }

    Loss uncounted(Objective objective, Problem problem) {
        return vectors -> {
            long[] seeds = new long[vectors.length];
            Arrays.fill(seeds, problem.seed());
            List<Evaluation> results = objective.evaluate(vectors, seeds);
            double[] losses = new double[vectors.length];
            Arrays.setAll(losses, i -> lossOf(results.get(i), problem.settings().maximize()));
            return losses;
        };
    }

    /** The failure of a search in which no trial had a value. */
    RuntimeException nothingUsable(String objectiveName) {
        Evaluation last = Objects.requireNonNullElse(lastUnusable, Evaluation.ok(Double.NaN));
        String message =
                "none of " + Words.count(count, "trial") + " within the bounds of optimize was usable; in the last, "
                        + (last.status() == Status.OK
                                ? Words.cut(objectiveName) + " was " + Words.number(last.value())
                                        + (last.message() == null ? "" : ", because " + last.message())
                                : last.message());
        return last.status() == Status.INVALID ? new InvalidPointException(message) : new SolveFailedException(message);
    }

    /** The objective with the sign that makes less better, or infinity if the evaluation is of no use. */
    private double lossOf(Evaluation evaluation, boolean maximize) {
        double loss = maximize ? -evaluation.value() : evaluation.value();
        if (evaluation.status() == Status.OK && loss < Double.POSITIVE_INFINITY) {
            leastLoss = Math.min(leastLoss, loss);
            greatestLoss = Math.max(greatestLoss, loss);
            return loss;
        }
        lastUnusable = evaluation;
        return Double.POSITIVE_INFINITY;
    }
}
