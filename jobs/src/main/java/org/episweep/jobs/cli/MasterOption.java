package org.episweep.jobs.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --master} option, shared by the commands that start Spark. */
final class MasterOption {
    @Option(
            names = "--master",
            paramLabel = "URL",
            description = "Where Spark runs, such as local[4]. Default: every core.")
    @Nullable
    String url;
}
