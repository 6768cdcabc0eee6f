package org.episweep.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemporaryFolderTest {
    @TempDir
    Path parent;

    @Test
    void onlyTheFoldersOfDeadProcessesAreCleared() throws IOException {
        TemporaryFolder alive = new TemporaryFolder(parent);
        TemporaryFolder dead = new TemporaryFolder(parent);
        Path other = Folders.write(parent.resolve("someone-elses/lock"), "");
        Folders.write(dead.path().resolve("blockmgr/00/shuffle"), "rows");
        Files.createSymbolicLink(dead.path().resolve("link"), other.getParent());
        Path link = Files.createSymbolicLink(parent.resolve("episweep-process-link"), other.getParent());
        Path starting = Files.createDirectory(parent.resolve("episweep-process-starting"));
        Files.setLastModifiedTime(
                Files.createDirectory(parent.resolve("episweep-process-old")), FileTime.fromMillis(0));
        dead.abandon();

        TemporaryFolder next = new TemporaryFolder(parent);
        try (Stream<Path> left = Files.list(parent)) {
            assertThat(left).containsExactlyInAnyOrder(alive.path(), next.path(), other.getParent(), link, starting);
        }
        assertThat(other).exists();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(next.path())))
                .isEqualTo("rwx------");
        alive.abandon();
        next.abandon();
    }
}
