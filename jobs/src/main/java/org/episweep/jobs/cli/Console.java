package org.episweep.jobs.cli;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.run.Engine;
import org.episweep.jobs.run.Progress;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** What every command has: its streams, and the solvers with those of {@code --jars}. */
final class Console implements Closeable {
    private final InputStream in;
    private final PrintWriter out;
    private final PrintWriter err;
    private final List<Path> jars = new ArrayList<>();
    private final ClassLoader outerLoader = Thread.currentThread().getContextClassLoader();

    Console(InputStream in, PrintWriter out, PrintWriter err, List<String> jarNames) throws IOException {
        this.in = in;
        this.out = out;
        this.err = err;
        List<URL> urls = new ArrayList<>();
        for (String name : jarNames) {
            if (!(Place.ofInput(name) instanceof Place.Local jar) || !Files.isRegularFile(jar.path())) {
                throw Location.of("--jars").error(Words.quote(name) + " is not a file on this machine");
            }
            jars.add(jar.path().toAbsolutePath());
            urls.add(jar.path().toUri().toURL());
        }
        if (!jars.isEmpty() && Hadoop.underSparkSubmit()) {
            throw Location.of("--jars")
                    .error("give it to spark-submit, before episweep.jar, so that the executors get the jars too");
        }
        if (!jars.isEmpty()) {
            Thread.currentThread().setContextClassLoader(new URLClassLoader(urls.toArray(URL[]::new), outerLoader));
        }
    }

    static String programVersion() {
        return Objects.requireNonNullElse(Console.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    InputStream in() {
        return in;
    }

    PrintWriter out() {
        return out;
    }

    /** Writes a line that is not a result. */
    void say(String line) {
        out.flush();
        err.println(line);
        err.flush();
    }

    void prompt(String text) {
        out.flush();
        err.print(text);
        err.flush();
    }

    /** Whether a person is watching. Only the launcher can tell, since Java asks after the wrong stream. */
    static boolean isTerminal() {
        return Boolean.getBoolean("episweep.terminal");
    }

    Progress progress() {
        return new Progress(err, isTerminal());
    }

    Engine engine(@Nullable String master) {
        return new Engine(master, jars, this::say);
    }

    /** Reads users' files. Their warnings are shown only if that succeeds, so that a refusal stays one line. */
    <T> T reading(Function<Consumer<String>, T> reader) {
        List<String> warnings = new ArrayList<>();
        T result = reader.apply(warnings::add);
        warnings.forEach(warning -> say("warning: " + warning));
        return result;
    }

    /** Opens results to be read, and says so if they are partial. */
    Inventory results(String folderName) throws IOException {
        ResultsFolder folder = ResultsFolder.at(folderName);
        Inventory results = Inventory.of(folder, folder.manifest());
        if (!results.isComplete()) {
            say("warning: the run is partial, with " + Words.count(results.idsDone()) + " of "
                    + Words.count(results.manifest().layout().points(), "point")
                    + " done; run the sweep again to finish it");
        }
        return results;
    }

    @Override
    public void close() {
        Thread.currentThread().setContextClassLoader(outerLoader);
    }
}
