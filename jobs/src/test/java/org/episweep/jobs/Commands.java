package org.episweep.jobs;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.cli.Main;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Json;
import org.episweep.schemas.Node;

/** Runs commands in this process. */
public final class Commands {
    private Commands() {}

    public static Finished episweep(Object... arguments) {
        return withInput("", arguments);
    }

    public static Finished withInput(String input, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.execute(
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new),
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
                new PrintWriter(out),
                new PrintWriter(err));
        return new Finished(code, out.toString(), err.toString());
    }

    /** Writes {@code sweep.yaml} in the folder, and runs it into {@code out} there. */
    public static Finished run(Path folder, String sweep, Object... options) {
        Path file = Folders.write(folder.resolve("sweep.yaml"), sweep);
        return episweep(Stream.concat(Stream.of("run", file, "--out", folder.resolve("out")), Arrays.stream(options))
                .toArray());
    }

    /** The same, for a run that must succeed. Returns the results folder. */
    public static Path results(Path folder, String sweep, Object... options) {
        run(folder, sweep, options).ok();
        return folder.resolve("out");
    }

    /** The rows that a command printed with {@code --format json}. */
    public static List<Map<String, String>> jsonRows(Finished finished) {
        return Json.parse(finished.ok().out(), "output").asList("rows").stream()
                .map(row -> row.asMapping("row").entries().entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, cell -> ((Node.Scalar) cell.getValue()).text())))
                .toList();
    }
}
