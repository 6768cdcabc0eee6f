package org.episweep.jobs.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The writer of a command's results. Unlike a plain {@link PrintWriter}, it remembers why a write failed. */
final class StandardOutput extends PrintWriter {
    private final FailureRecorder recorder;

    StandardOutput(OutputStream stream) {
        this(new FailureRecorder(stream));
    }

    private StandardOutput(FailureRecorder recorder) {
        super(new OutputStreamWriter(recorder, StandardCharsets.UTF_8));
        this.recorder = recorder;
    }

    /**
     * Flushes the output, and returns the reason if some of it was lost. Nothing counts as lost if the reader of a pipe
     * has left, as {@code head} does once it has all that it wants.
     */
    Optional<String> loss() {
        flush();
        return Optional.ofNullable(recorder.failure)
                .map(failure -> String.valueOf(failure.getMessage()))
                .filter(reason -> !reason.equals(brokenPipeMessage()));
    }

    /** Breaks a pipe to learn how the system says so. Java gives no error number, and the text is in the user's language. */
    private static String brokenPipeMessage() {
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
        } catch (IOException broken) {
            return String.valueOf(broken.getMessage());
        }
        return "Broken pipe";
    }

    private static final class FailureRecorder extends FilterOutputStream {
        private volatile @Nullable IOException failure;

        FailureRecorder(OutputStream stream) {
            super(stream);
        }

        @Override
        public void write(byte[] bytes, int from, int length) throws IOException {
            try {
                out.write(bytes, from, length);
            } catch (IOException e) {
                failure = e;
                throw e;
            }
        }
    }
}
