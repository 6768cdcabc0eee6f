package org.episweep.schemas;

/** What became of a point. */
@Internal
public enum Status {
    OK("ok"),
    INVALID("invalid"),
    FAILED("failed");

    private final String label;

    Status(String label) {
        this.label = label;
    }

    /** The value in the {@code status} column. */
    public String label() {
        return label;
    }
}
