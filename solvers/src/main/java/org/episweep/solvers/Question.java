package org.episweep.solvers;

import java.util.List;
import org.episweep.schemas.Internal;

/** The questions that a modeller may be asking, each with the bundled solvers that answer it. */
@Internal
public enum Question {
    COURSE(
            "What course will the epidemic take?",
            "trajectory simulate periodic-orbit sir-distribution sir-persistence"),
    SPREAD(
            "Can it spread, and how fast?",
            "floquet-r0 network-gamma network-box network-sir network-stages network-random"),
    OUTBREAK(
            "Will one case start an outbreak?",
            "branching seasonal-outbreak household household-stages household-standard"),
    SIZE("How many are infected in the end?", "attack-rate household-final-size household-study final-size");

    private final String text;
    private final String solvers;

    Question(String text, String solvers) {
        this.text = text;
        this.solvers = solvers;
    }

    public String text() {
        return text;
    }

    /** The names of the solvers that answer the question, the most widely useful first. */
    public List<String> solvers() {
        return List.of(solvers.split(" ", -1));
    }
}
