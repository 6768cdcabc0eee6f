package org.episweep.jobs.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Files for tests. */
public final class Folders {
    private Folders() {}

    public static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void copy(Path from, Path to) throws IOException {
        for (Path file : find(from, "")) {
            Path target = to.resolve(from.relativize(file));
            Files.createDirectories(target.getParent());
            Files.copy(file, target);
        }
    }

    /** The files at any depth whose names end so. */
    public static List<Path> find(Path folder, String ending) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(ending) && Files.isRegularFile(file))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each part's identity and time, which change if it is written again. */
    public static Map<Path, String> stamps(Path results) throws IOException {
        Map<Path, String> stamps = new TreeMap<>();
        for (Path part : find(results, ".parquet")) {
            BasicFileAttributes attributes = Files.readAttributes(part, BasicFileAttributes.class);
            stamps.put(part, attributes.fileKey() + " " + attributes.lastModifiedTime());
        }
        return stamps;
    }
}
