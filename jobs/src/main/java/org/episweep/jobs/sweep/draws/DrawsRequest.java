package org.episweep.jobs.sweep.draws;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.rows.FileLog;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.TableShape;

/**
 * The keys of {@code sample} that choose the draws, with what they are matched against in the rest of the sweep.
 *
 * @param wanted the type of each name that a solver or a formula reads
 * @param own the variables that the sweep sets itself
 * @param shapes what a parameter varies by, if it is one of the model's tables
 */
public record DrawsRequest(
        Node.Mapping sample,
        Map<String, ValueType> wanted,
        Set<String> own,
        Function<String, Optional<TableShape>> shapes) {
    /** Reads the draws. A path is relative to the sweep file. */
    public JointDraws read(Place sweepFile, FileLog log) {
        sample.allowing(List.of("from", "size", "columns", "method"));
        List<Node> paths = from().asOneOrMore();
        if (paths.isEmpty()) {
            throw from().mismatch("from", "the path of a fit's results or of a file of draws, or a list of files");
        }
        List<Place> places = new ArrayList<>();
        for (Node path : paths) {
            Place place = log.resolve(sweepFile, path.asText("from"));
            if (!place.exists()) {
                throw path.error(Words.quote(path.asText("from"))
                        + " does not exist; run the fit first, and give its path relative to the sweep file");
            }
            places.add(place);
        }
        Optional<Place> fit = places.stream().filter(StoredFit::isAt).findFirst();
        if (fit.isPresent() && places.size() > 1) {
            throw from().error(
                            fit.get().name() + " holds a fit's results, which cannot be one of a list; name it alone");
        }
        return fit.isPresent()
                ? new FitDraws(this, StoredFit.open(fit.get(), from().location()), log).read()
                : new FileDraws(this, log).read(places);
    }

    Node from() {
        return sample.require("from", "sample");
    }

    /** The column for each parameter that {@code columns} names, or nothing if the sweep has no such key. */
    Optional<Map<String, String>> chosenColumns() {
        return sample.find("columns").map(node -> {
            Map<String, String> chosen = new LinkedHashMap<>();
            if (node instanceof Node.Mapping renamed) {
                renamed.entries()
                        .forEach((name, column) -> chosen.put(name, column.isNull() ? name : column.asText(name)));
            } else {
                node.asOneOrMore().forEach(name -> chosen.put(name.asText("columns"), name.asText("columns")));
            }
            if (chosen.isEmpty()) {
                throw node.error("columns is empty; name the parameters to draw, or remove it");
            }
            return chosen;
        });
    }

    /** Refuses a drawn name that the sweep also sets, or that is not a number. */
    void requireDrawable(String name) {
        Location at = sample.locationOf(sample.find("columns").isPresent() ? "columns" : "from");
        if (own.contains(name)) {
            throw at.error(
                    Words.cut(name)
                            + " is drawn here, and the sweep also sets it; remove it there, or list the names to draw under columns");
        }
        if (!wanted.getOrDefault(name, ValueType.NUMBER).isNumeric()) {
            throw at.error(
                    name + " is a " + Objects.requireNonNull(wanted.get(name)).label()
                            + ", and a column gives one number; draw other names, and write " + name
                            + " under parameters as a list of those");
        }
    }

    /** The number of draws to take, given how many there are. */
    int size(int available) {
        long size = sample.find("size")
                .map(node -> ScalarReader.count(node, "size", 1, Limits.SAMPLE_SIZE))
                .orElse((long) available);
        if (size > available && available > 1) {
            throw sample.locationOf("size")
                    .error("size is " + Words.count(size) + ", and there are only " + Words.count(available, "draw")
                            + "; ask for fewer, or leave size out");
        }
        return (int) size;
    }

    /** So many values, evenly spaced through a column. A single value stands for any number of copies. */
    static double[] evenlySpaced(double[] column, int size) {
        return column.length == 1
                ? column
                : IntStream.range(0, size)
                        .mapToDouble(i -> column[(int) ((long) i * column.length / size)])
                        .toArray();
    }
}
