package org.episweep.jobs.testing;

import static org.assertj.core.api.Assertions.assertThat;

/** How a command ended. */
public record Finished(int code, String out, String err) {

    /** This, if the command succeeded. */
    public Finished ok() {
        assertThat(code).as(err).isZero();
        return this;
    }

    /** The one line with which the command refused its input. */
    public String refusal() {
        assertThat(code).as(out + err).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err.lines()).hasSize(1);
        return err.strip();
    }
}
