package org.episweep.solvers.compartment.file;

/** What one of a model's names refers to. */
public enum NameKind {
    TIME("the time"),
    COMPARTMENT("a compartment"),
    GROUP("a group"),
    PARAMETER("a parameter"),
    DEFINITION("a definition"),
    SWITCH("a switch"),
    NOISE("a noise"),
    FLOW("the name of a flow"),
    SERIES("a series"),
    OUTPUT("an output");

    private final String words;

    NameKind(String words) {
        this.words = words;
    }

    /** How a message refers to a name of this kind, as in "S is already a compartment". */
    public String words() {
        return words;
    }
}
