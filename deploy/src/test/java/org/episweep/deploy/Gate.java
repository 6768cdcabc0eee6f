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

/** A sweep of a user's solver that stops in its sixth chunk of ten until the gate is opened. */
record Gate(Path folder, Path jar, Path sweep) {

    static Gate closed(Path folder) throws IOException {
        Path gate = Folders.write(folder.resolve("gate"), "");
        String sweep = "solver: gate\nparameters:\n  x: {from: 0, to: 99, step: 1}\n  gate: " + gate;
        return new Gate(
                folder, UserJars.fromResource(folder, "GateSolver"), Folders.write(folder.resolve("gate.yaml"), sweep));
    }

    List<Object> run(Object out) {
        return List.of("run", sweep, "--out", out, "--chunk-size", 10);
    }

    /** The process that is waiting at the gate. */
    Optional<ProcessHandle> waiting() {
        return Arrays.stream(folder.toFile().list())
                .filter(name -> name.endsWith(".waiting"))
                .flatMap(name -> ProcessHandle.of(Long.parseLong(name.replace(".waiting", ""))).stream())
                .findFirst();
    }

    void open() throws IOException {
        Files.delete(folder.resolve("gate"));
    }

    /** Checks results against those of a run that nothing disturbed. */
    void assertWhole(Path results) throws Exception {
        Processes.local(folder, "run", sweep, "--out", "calm", "--jars", jar, "--master", "local[1]")
                .ok();
        assertThat(Duck.all(results, "points")).hasSize(100).isEqualTo(Duck.all(folder.resolve("calm"), "points"));
        assertThat(Duck.all(results, "pair")).hasSize(200).isEqualTo(Duck.all(folder.resolve("calm"), "pair"));
    }
}
