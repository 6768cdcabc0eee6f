package org.episweep.jobs.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.SweepLoader;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.point.SweepChecks;
import org.episweep.solvers.Catalogue;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments shared by the commands that take a sweep: its file, and the {@code --set} changes to it. */
final class SweepOptions {
    @Parameters(
            index = "0",
            paramLabel = "SWEEP",
            description = "The sweep file: a path, a URI, or - for standard input.")
    String file = "";

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description =
                    "Replace a parameter of the sweep, as in --set 'r0=[1, 2]'. The value null removes the parameter.")
    List<String> settings = new ArrayList<>();

    /** Loads the sweep with every check, and prints its warnings. */
    Sweep load(Console console) {
        return console.readWithWarnings(
                warnings -> SweepChecks.loadChecked(read(warnings), Catalogue.load(), warnings));
    }

    /** Loads the sweep but leaves out the {@link SweepChecks}, which must not refuse a finished run. */
    Sweep loadUnchecked(Consumer<String> warnings) {
        return SweepLoader.load(read(warnings), Catalogue.load(), warnings);
    }

    private SweepFile read(Consumer<String> warnings) {
        return SweepFile.read(Place.ofInput(file, warnings), warnings).withSettings(settings, "--set");
    }
}
