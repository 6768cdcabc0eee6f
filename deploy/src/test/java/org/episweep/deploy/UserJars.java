package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Folders;

/** Compiles users' code apart from episweep's, with the JDK's own tools. */
final class UserJars {
    private UserJars() {}

    static Path fromResource(Path folder, String name) throws IOException {
        try (InputStream source = UserJars.class.getResourceAsStream("/" + name + ".java")) {
            return compile(folder, new String(source.readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    static Path compile(Path folder, String source) throws IOException {
        Matcher names = Pattern.compile("(?s)package ([\\w.]+);.*?public final class (\\w+)")
                .matcher(source);
        assertThat(names.find()).isTrue();
        Path classes = folder.resolve(names.group(2));
        String classPath = Stream.concat(
                        Stream.of(Processes.JAR), Folders.find(Processes.OLDEST_SPARK, ".jar").stream())
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
        tool(
                "javac",
                "--release",
                17,
                "-proc:none",
                "-cp",
                classPath,
                "-d",
                classes,
                Folders.write(folder.resolve(names.group(2) + ".java"), source));
        if (source.contains("implements Solver")) {
            Folders.write(
                    classes.resolve("META-INF/services/org.episweep.solvers.Solver"),
                    names.group(1) + "." + names.group(2));
        }
        Path jar = folder.resolve(names.group(2) + ".jar");
        tool("jar", "cf", jar, "-C", classes, ".");
        return jar;
    }

    private static void tool(String name, Object... arguments) {
        StringWriter log = new StringWriter();
        int code = ToolProvider.findFirst(name)
                .orElseThrow()
                .run(
                        new PrintWriter(log),
                        new PrintWriter(log),
                        Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        assertThat(code).as(log.toString()).isZero();
    }
}
