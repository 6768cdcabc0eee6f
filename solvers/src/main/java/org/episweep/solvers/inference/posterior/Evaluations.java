package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Status;
import org.episweep.schemas.Tally;
import org.episweep.schemas.Words;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.jspecify.annotations.Nullable;

/** Counts evaluations, and keeps what a message needs to know of those that failed. It changes only while it is being filled. */
final class Evaluations implements Serializable {
    private static final long serialVersionUID = 1;

    private long count;
    private final Tally failures = new Tally();

    /** The least and the greatest value of each unknown among the failures. */
    private double[] least = {};

    private double[] greatest = {};

    static Evaluations total(Stream<Evaluations> parts) {
        Evaluations total = new Evaluations();
        parts.forEachOrdered(part -> {
            total.count += part.count;
            if (part.failed() > 0) {
                total.failures.addAll(part.failures);
                total.include(part.least);
                total.include(part.greatest);
            }
        });
        return total;
    }

    /** Scores some values and counts that. Returns their particle, or null if they are impossible. */
    @Nullable
    Particle evaluate(BayesianModel model, double[] values, RandomDraws random) {
        Cancellation.check();
        long seed = random.bits();
        BayesianModel.Score score = model.score(values, seed);
        count++;
        if (score.failure() != null) {
            failures.add(count, Status.FAILED, score.failure());
            include(values);
        }
        return score.isPossible() ? new Particle(values, seed, score.logLikelihood(), score.misses()) : null;
    }

    long count() {
        return count;
    }

    long failed() {
        return failures.rows();
    }

    /** Says where the failures were, and what most of them said. There must be one. */
    String describeFailures(List<String> names) {
        return "with "
                + Words.list(IntStream.range(0, names.size())
                        .mapToObj(i -> names.get(i) + " from " + Words.number(least[i], 3) + " to "
                                + Words.number(greatest[i], 3))
                        .toList())
                + "; the most common message is: " + failures.messages().get(0).example();
    }

    private void include(double[] values) {
        if (least.length == 0) {
            least = values.clone();
            greatest = values.clone();
        }
        for (int i = 0; i < values.length; i++) {
            least[i] = Math.min(least[i], values[i]);
            greatest[i] = Math.max(greatest[i], values[i]);
        }
    }
}
