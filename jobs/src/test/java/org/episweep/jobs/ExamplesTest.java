package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.solvers.Catalogue;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {

    static List<Path> examples() {
        return Folders.find(Path.of("examples"), ".yaml").stream()
                .filter(file -> file.getNameCount() == 2)
                .toList();
    }

    static Stream<String> starters() {
        return Catalogue.load().names().stream().filter(name -> !name.equals("toy"));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyRowOfAnExampleIsOk(Path example, @TempDir Path folder) {
        assertThat(Commands.episweep("run", example, "--out", folder, "--strict")
                        .ok()
                        .err())
                .doesNotContain("warning");
        assertThat(Duck.column(folder, "status")).isNotEmpty().containsOnly("ok");
    }

    @ParameterizedTest
    @MethodSource("starters")
    void theSweepThatHelpOffersWorks(String solver) {
        String help = Commands.episweep("solvers", solver).ok().out();
        assertThat(Sweeps.column(Sweeps.load(help.substring(help.lastIndexOf("solver: " + solver))), "status"))
                .isNotEmpty()
                .containsOnly("ok");
    }
}
