package org.episweep.jobs.run;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the causes of a failure, which Spark wraps in several exceptions of its own. */
public final class Causes {
    /** Bounds the walk along an exception's causes, which may form a loop. */
    private static final int MAX_CAUSES = 20;

    private Causes() {}

    /** The failure itself, then its cause, then that one's cause, and so on. */
    public static List<Throwable> of(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
    }
}
