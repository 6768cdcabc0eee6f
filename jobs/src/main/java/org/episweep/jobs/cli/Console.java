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
import org.episweep.jobs.run.progress.Progress;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * A command's surroundings: its standard streams, and a class loader with the jars of {@code --jars}. Closing the
 * console restores the thread's previous class loader.
 */
final class Console implements Closeable {
    private final InputStream in;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean verbose;
    private final List<Path> jars = new ArrayList<>();
    private final ClassLoader outerLoader = Thread.currentThread().getContextClassLoader();

    Console(InputStream in, PrintWriter out, PrintWriter err, List<String> jarNames, boolean verbose)
            throws IOException {
        this.verbose = verbose;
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

    /** Returns the version in the job jar's manifest, or "unpackaged" when running from class files. */
    static String programVersion() {
        return Objects.requireNonNullElse(Console.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    InputStream in() {
        return in;
    }

    PrintWriter out() {
        return out;
    }

    /** Writes a message to standard error, which keeps it apart from the results on standard output. */
    void printMessage(String line) {
        out.flush();
        err.println(line);
        err.flush();
    }

    /** Writes the message for a failure that the command survives, and returns the exit code that it would have had. */
    int report(Throwable failure) {
        out.flush();
        int code = Failures.report(failure, verbose, err);
        err.flush();
        return code;
    }

    /** Writes text to standard error without ending the line. */
    void prompt(String text) {
        out.flush();
        err.print(text);
        err.flush();
    }

    /**
     * Returns whether standard error is a terminal. The launcher script sets this property, since
     * {@code System.console()} looks only at standard input and output.
     */
    static boolean isTerminal() {
        return Boolean.getBoolean("episweep.terminal");
    }

    Progress progress() {
        return new Progress(err, isTerminal());
    }

    Engine engine(@Nullable String master) {
        return new Engine(master, jars, this::printMessage);
    }

    /**
     * Calls a function that reads users' files, and then prints the warnings that it gave. If the function throws, the
     * warnings are dropped, so that a refusal stays one line.
     */
    <T> T readWithWarnings(Function<Consumer<String>, T> reader) {
        List<String> warnings = new ArrayList<>();
        T result = reader.apply(warnings::add);
        warnings.forEach(warning -> printMessage("warning: " + warning));
        return result;
    }

    /** Opens a results folder for reading, and warns if its run is unfinished. */
    Inventory openResults(String folderName) throws IOException {
        ResultsFolder folder = ResultsFolder.at(folderName);
        Inventory results = Inventory.of(folder, folder.manifest());
        if (!results.isComplete()) {
            printMessage("warning: the run is partial, with " + Words.count(results.idsDone()) + " of "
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
