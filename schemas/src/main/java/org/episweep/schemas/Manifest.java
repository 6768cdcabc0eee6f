package org.episweep.schemas;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The contents of {@code _sweep.json}, which describes a results folder.
 *
 * @param sweep the sweep file, with its model inlined
 * @param files the values of the files that the sweep gives for lists and matrices
 * @param tables {@code points} first, then the detail tables, each with {@code point_id}
 * @param code a hash of the jars that wrote every part, or null if that is not known
 * @param completion null until every chunk is written
 */
@Internal
public record Manifest(
        String programVersion,
        String solver,
        int solverVersion,
        Node sweep,
        @Nullable Node files,
        Fingerprint fingerprint,
        Layout layout,
        long chunkSize,
        List<Table> tables,
        @Nullable String code,
        @Nullable Completion completion) {

    public static final String FILE_NAME = "_sweep.json";
    public static final int FORMAT_VERSION = 1;

    /**
     * The record of a finished run: its final counts, and a hash of the parts' lengths. With the hash, listing the
     * folder is enough to show that no part is missing or cut short.
     */
    public record Completion(Tally tally, String partsDigest) {}

    /** A copy that is marked incomplete, for a run that has lost some of its parts. */
    public Manifest reopened() {
        return completed(null);
    }

    /** A copy with this record of completion. */
    public Manifest completed(@Nullable Completion result) {
        return with(code, result);
    }

    /** A copy without the hash of the jars, for a run that is about to be resumed with different jars. */
    public Manifest ofMixedCode() {
        return with(null, completion);
    }

    private Manifest with(@Nullable String jars, @Nullable Completion result) {
        return new Manifest(
                programVersion,
                solver,
                solverVersion,
                sweep,
                files,
                fingerprint,
                layout,
                chunkSize,
                tables,
                jars,
                result);
    }

    public String toJson() {
        Map<String, @Nullable Object> json = Json.object(
                "format_version",
                FORMAT_VERSION,
                "program_version",
                programVersion,
                "solver",
                solver,
                "solver_version",
                solverVersion,
                "complete",
                completion != null,
                "points",
                layout.points(),
                "chunk_size",
                chunkSize,
                "counts",
                completion == null ? null : completion.tally().toJson(),
                "parts_digest",
                completion == null ? null : completion.partsDigest(),
                "fingerprint",
                fingerprint.value(),
                "fingerprint_parts",
                fingerprint.parts(),
                "layout",
                toJson(layout),
                "tables",
                tables.stream().map(Manifest::toJson).toList(),
                "sweep",
                sweep);
        if (code != null) {
            json.put("code", code);
        }
        if (files != null) {
            json.put("files", files);
        }
        return Json.indented(json);
    }

    /** Reads a manifest, and refuses one that is damaged or in a newer format. */
    public static Manifest parse(String text, String source) {
        JsonFields json = new JsonFields(Json.parse(text, source));
        if (json.positive("format_version") > FORMAT_VERSION) {
            throw Location.of(source)
                    .error("these results are in format " + json.whole("format_version")
                            + ", and this episweep reads up to format " + FORMAT_VERSION + "; use a newer episweep");
        }
        Map<String, String> parts = new HashMap<>();
        json.get("fingerprint_parts")
                .asMapping("fingerprint_parts")
                .entries()
                .forEach((name, hash) -> parts.put(name, hash.asText(name)));
        List<Table> tables =
                json.objects("tables").stream().map(Manifest::parseTable).toList();
        if (tables.isEmpty() || !tables.get(0).name().equals(PointsTable.NAME)) {
            throw json.get("tables").error("the first table must be points");
        }
        return new Manifest(
                json.text("program_version"),
                json.text("solver"),
                (int) json.whole("solver_version"),
                json.get("sweep"),
                json.find("files").map(JsonFields::node).orElse(null),
                new Fingerprint(parts),
                parseLayout(json.object("layout")),
                json.positive("chunk_size"),
                tables,
                json.find("code").isPresent() ? json.text("code") : null,
                json.get("complete").asBoolean("complete")
                        ? new Completion(Tally.fromJson(json.get("counts")), json.text("parts_digest"))
                        : null);
    }

    private static Object toJson(Layout layout) {
        Function<Layout.Dimension, Object> dimension =
                each -> Json.object("columns", each.columns(), "size", each.size());
        return Json.object(
                "rows", dimension.apply(layout.rows()),
                "axes", layout.axes().stream().map(dimension).toList(),
                "sample", dimension.apply(layout.sample()),
                "sample_method", layout.sampleMethod().isEmpty() ? null : layout.sampleMethod(),
                "repetitions", layout.repetitions());
    }

    private static Layout parseLayout(JsonFields json) {
        Function<JsonFields, Layout.Dimension> dimension = each -> new Layout.Dimension(
                each.objects("columns").stream()
                        .map(name -> name.node().asText("a column"))
                        .toList(),
                each.positive("size"));
        return new Layout(
                dimension.apply(json.object("rows")),
                json.objects("axes").stream().map(dimension).toList(),
                dimension.apply(json.object("sample")),
                json.find("sample_method").isPresent() ? json.text("sample_method") : "",
                json.positive("repetitions"));
    }

    private static Object toJson(Table table) {
        return Json.object(
                "name",
                table.name(),
                "meaning",
                table.meaning(),
                "columns",
                table.columns().stream()
                        .map(column -> Json.object(
                                "name",
                                column.name(),
                                "type",
                                column.type().label(),
                                "unit",
                                column.unit(),
                                "meaning",
                                column.meaning()))
                        .toList());
    }

    private static Table parseTable(JsonFields json) {
        try {
            List<Column> columns = json.objects("columns").stream()
                    .map(column -> new Column(
                            column.text("name"),
                            ValueType.valueOf(column.text("type").toUpperCase(Locale.ROOT)),
                            column.text("unit"),
                            column.text("meaning")))
                    .toList();
            return new Table(json.text("name"), json.text("meaning"), columns, true);
        } catch (IllegalArgumentException e) {
            throw json.node().error("this table's name, or a column's type, is not one that episweep writes");
        }
    }
}
