package org.episweep.jobs.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs typical commands in one JVM, so that the launcher can put the classes that they load in a class data sharing
 * (CDS) archive.
 */
final class WarmUp {
    private WarmUp() {}

    /**
     * Takes three arguments: the kind of archive ({@code runs} or {@code queries}), a sweep file and an empty folder.
     */
    public static void main(String[] arguments) {
        Main.prepareJvm();
        String out = arguments[2] + "/out";
        List<List<String>> commands = new ArrayList<>(List.of(List.of("run", arguments[1], "--out", out)));
        if (arguments[0].equals("queries")) {
            commands.add(
                    List.of(
                            "sql",
                            out,
                            "SELECT r0, count(*), round(avg(I), 2) FROM trajectory JOIN points USING (point_id) WHERE time IN (0, 5) GROUP BY 1 ORDER BY 1 LIMIT 5"));
            commands.add(List.of("sensitivity", out, "--output", "r0"));
            commands.add(List.of("summarize", out, "--output", "r0 > 1"));
            commands.add(List.of(
                    "plot",
                    out,
                    "--x",
                    "transmission_rate",
                    "--y",
                    "r0",
                    "--color",
                    "recovery_rate",
                    "--out",
                    out + ".png"));
        }
        PrintWriter silence = new PrintWriter(Writer.nullWriter());
        // Exit codes are ignored. If one command fails, as plot does without fonts, the archive still serves the
        // others.
        commands.forEach(command ->
                Main.execute(command.toArray(String[]::new), InputStream.nullInputStream(), silence, silence));
        System.exit(ExitCode.DONE);
    }
}
