package org.episweep.jobs.rows;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.solvers.tables.FileReport;

/** Opens the files that one sweep names, and collects a report on each table file and the warnings about them. */
public final class FileLog {
    private final Consumer<String> warnings;
    private final Set<String> warned = new HashSet<>();
    private final Map<String, FileReport> reports = new LinkedHashMap<>();

    /** The files found so far. A pipe can be read only once, so a second mention must give the same place. */
    private final Map<List<String>, Place> found = new HashMap<>();

    public FileLog(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /** Passes a warning on, unless the same one has been given before. */
    public void warn(String warning) {
        if (warned.add(warning)) {
            warnings.accept(warning);
        }
    }

    /** The file at a path that a document gives. It need not exist. */
    public Place resolve(Place document, String path) {
        return found.computeIfAbsent(List.of(document.name(), path), absent -> document.resolve(path, this::warn));
    }

    /** The report on a table file. */
    public FileReport reportOn(Place file) {
        return reports.computeIfAbsent(file.name(), name -> new FileReport(name, this::warn));
    }

    /** A report on a table that a sweep writes out itself. Its warnings are passed on, but it gets no line. */
    FileReport inlineReport() {
        return new FileReport("", this::warn);
    }

    /** A line for each table file, which says how it was read. */
    public List<String> lines() {
        return reports.values().stream().map(FileReport::line).toList();
    }
}
