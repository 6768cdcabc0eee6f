package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;

/**
 * A sweep of 100 points whose solver, from a user's jar, waits in the sixth of ten chunks until the gate is opened. A test
 * can thus kill a process at a known stage of a run. The gate is a file, and is closed while that file exists.
 */
record Gate(Path folder, Path jar, Path sweep) {

    static Gate closed(Path folder) throws IOException {
        Path gate = Folders.write(folder.resolve("gate"), "");
        String sweep = "solver: gate\nparameters:\n  x: {from: 0, to: 99, step: 1}\n  gate: " + gate;
        return new Gate(
                folder, UserJars.fromResource(folder, "GateSolver"), Folders.write(folder.resolve("gate.yaml"), sweep));
    }

    /** Returns the arguments of the command that runs the sweep in ten chunks. */
    List<Object> run(Object out) {
        return List.of("run", sweep, "--out", out, "--chunk-size", 10);
    }

    /** Returns the process that is waiting at the gate, if there is one. */
    Optional<ProcessHandle> waiting() {
        return Arrays.stream(folder.toFile().list())
                .filter(name -> name.endsWith(".waiting"))
                .flatMap(name -> ProcessHandle.of(Long.parseLong(name.replace(".waiting", ""))).stream())
                .findFirst();
    }

    void open() throws IOException {
        Files.delete(folder.resolve("gate"));
    }

    /** Runs the sweep again undisturbed, and checks that the given results have the same rows. */
    void assertWhole(Path results) throws Exception {
        Processes.local(folder, "run", sweep, "--out", "undisturbed", "--jars", jar, "--master", "local[1]")
                .ok();
        assertThat(Duck.all(results, "points"))
                .hasSize(100)
                .isEqualTo(Duck.all(folder.resolve("undisturbed"), "points"));
        assertThat(Duck.all(results, "pair")).hasSize(200).isEqualTo(Duck.all(folder.resolve("undisturbed"), "pair"));
    }
}
