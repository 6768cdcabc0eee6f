package org.episweep.jobs.run;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.episweep.schemas.Fingerprint;
import org.episweep.solvers.Catalogue;

/** A hash of the job jar and the users' jars, which tells one build from another wherever the files are kept. */
final class CodeDigest {
    private CodeDigest() {}

    /** Returns the hash of the code that this JVM is running: episweep, every solver and the jars of {@code --jars}. */
    static String current() throws IOException {
        List<URL> places = new ArrayList<>();
        Stream.concat(
                        Stream.of(CodeDigest.class),
                        Catalogue.load().all().stream().map(Object::getClass))
                .map(type -> type.getProtectionDomain().getCodeSource())
                .filter(Objects::nonNull)
                .map(CodeSource::getLocation)
                .distinct()
                .forEach(places::add);
        // Both episweep's launcher and spark-submit put the jars of --jars in a URLClassLoader.
        if (Thread.currentThread().getContextClassLoader() instanceof URLClassLoader added) {
            places.addAll(List.of(added.getURLs()));
        }
        Set<String> hashes = new TreeSet<>();
        for (String place : places.stream().map(URL::toString).distinct().toList()) {
            hashes.add(Fingerprint.hash(describeClassesAt(place)));
        }
        return Fingerprint.hash(String.join(" ", hashes));
    }

    /**
     * Returns text that changes when the classes at a URL change. For a jar it lists the entries' checksums, which the
     * jar's index holds, so a large jar need not be read. For a folder it lists the class files' modification times.
     */
    private static String describeClassesAt(String url) throws IOException {
        Path path;
        try {
            path = Path.of(new URI(url));
        } catch (URISyntaxException | IllegalArgumentException | java.nio.file.FileSystemNotFoundException notAFile) {
            return url;
        }
        if (Files.isRegularFile(path)) {
            try (ZipFile jar = new ZipFile(path.toFile())) {
                return jar.stream()
                        .map(entry -> entry.getName() + entry.getCrc())
                        .sorted()
                        .collect(Collectors.joining(" "));
            }
        }
        if (!Files.isDirectory(path)) {
            return url;
        }
        try (Stream<Path> files = Files.walk(path)) {
            return files.filter(file -> file.toString().endsWith(".class"))
                    .map(Path::toFile)
                    .map(file -> file.getName() + file.lastModified())
                    .sorted()
                    .collect(Collectors.joining(" "));
        }
    }
}
