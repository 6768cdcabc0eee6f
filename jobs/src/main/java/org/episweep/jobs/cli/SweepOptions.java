package org.episweep.jobs.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.sweep.Sweep;
import org.episweep.jobs.sweep.SweepFile;
import org.episweep.solvers.Catalogue;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments shared by the commands that take a sweep: its file, and the {@code --set} changes to it. */
final class SweepOptions {
    @Parameters(index = "0", paramLabel = "SWEEP", description = "The sweep file: a path or a URI.")
    String file = "";

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Replace a parameter. VALUE is YAML, and null removes it.")
    List<String> settings = new ArrayList<>();

    /** Loads the sweep with every check, and prints its warnings. */
    Sweep load(Console console) {
        return console.readWithWarnings(warnings -> loadUnvetted(warnings).vetted(warnings));
    }

    /** Loads the sweep but leaves out the checks of {@link Sweep#vetted}, which must not refuse a finished run. */
    Sweep loadUnvetted(Consumer<String> warnings) {
        return SweepFile.read(Place.ofInput(file), warnings)
                .withSettings(settings, "--set")
                .loadUnvetted(Catalogue.load(), warnings);
    }
}
