package org.episweep.jobs.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.plot.figure.Marks;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Completes a request from the rows of the view {@code plotted}: it lists the labels of a text axis, and chooses between lines, bars and points. */
final class AxesAndMarks {
    private static final int MAX_CATEGORIES = 60;

    /** Over a wider range of whole numbers, bars would be too thin to read, and a line is drawn. */
    private static final int MAX_AUTOMATIC_BARS = 60;

    private final PlotRequest request;
    private final PlotRequest.Mapping mapping;
    private final PlotSource source;
    private final ResultViews views;
    private final Map<String, DataType> types = new LinkedHashMap<>();

    AxesAndMarks(PlotRequest request, PlotSource source, ResultViews views) {
        this.request = request;
        this.source = source;
        this.views = views;
        mapping = request.mapping();
        for (StructField field : views.query("SELECT * FROM plotted").schema().fields()) {
            types.put(field.name(), field.dataType());
        }
    }

    PlotRequest completed() {
        PlotRequest.Look look = request.look();
        boolean textOnY = mapping.y().stream().anyMatch(this::isText);
        if (textOnY && (mapping.y().size() > 1 || !mapping.layers().equals(PlotRequest.Layers.NONE))) {
            throw Location.of("plot")
                    .error(
                            "a text column for --y must be the only one, and takes no --band, --spread or --observed; put the text on --x instead");
        }
        Marks.Style style = style(textOnY);
        if (style == Marks.Style.BARS && textOnY && isText(mapping.x())) {
            throw Location.of("plot")
                    .error("a bar needs a length, and both --x and --y are text; give one of them a column of numbers");
        }
        // A vertical axis runs upwards, and its first label belongs at the top.
        List<String> downwards = new ArrayList<>(textOnY ? labels(mapping.y().get(0)) : List.of());
        Collections.reverse(downwards);
        return new PlotRequest(
                request.source(),
                mapping.with(new Marks(style, mapping.marks().label())),
                new PlotRequest.Look(
                        isText(mapping.x())
                                ? look.x().ofText(labels(mapping.x()), "x")
                                : look.x().fittedTo(source.hasDatesOnX()),
                        textOnY ? look.y().ofText(downwards, "y") : look.y(),
                        look.z(),
                        look.labels(),
                        look.yLabel(),
                        look.title()));
    }

    private Marks.Style style(boolean textOnY) {
        if (mapping.marks().style() != Marks.Style.AUTOMATIC) {
            return mapping.marks().style();
        }
        if (mapping.z() != null || mapping.order() != null) {
            return Marks.Style.LINES;
        }
        if (textOnY || (mapping.marks().label() != null && !mapping.layers().spread())) {
            return Marks.Style.POINTS;
        }
        boolean plain = mapping.layers().equals(PlotRequest.Layers.NONE) && !mapping.usesDashes();
        if (isText(mapping.x())) {
            return plain ? Marks.Style.BARS : Marks.Style.INTERVALS;
        }
        return plain && isDistribution() ? Marks.Style.BARS : Marks.Style.LINES;
    }

    /** Whether y is counts or probabilities, over a short run of whole numbers. */
    private boolean isDistribution() {
        boolean counts = mapping.y().stream()
                .allMatch(
                        name -> isWhole(name) || name.toLowerCase(Locale.ROOT).matches("probability|share|frequency"));
        if (!counts || !isWhole(mapping.x()) || request.look().x().logarithmic()) {
            return false;
        }
        String x = SparkTypes.quoted(mapping.x());
        Row range = views.query("SELECT double(max(" + x + ")) - min(" + x + ") FROM plotted")
                .first();
        return !range.isNullAt(0) && range.getDouble(0) <= MAX_AUTOMATIC_BARS;
    }

    private boolean isText(String column) {
        return !(PlotSource.findColumn(types, column) instanceof NumericType);
    }

    private boolean isWhole(String column) {
        DataType type = PlotSource.findColumn(types, column);
        return DataTypes.LongType.equals(type) || DataTypes.IntegerType.equals(type);
    }

    /** A text column's values. Those of a query are in the order of its rows, and those of a table in the sweep's order. */
    private List<String> labels(String column) {
        List<String> found = views
                .query("SELECT value FROM (SELECT CAST(" + SparkTypes.quoted(column)
                        + " AS STRING) AS value, monotonically_increasing_id() AS place FROM plotted) WHERE value IS NOT NULL GROUP BY value ORDER BY min(place) LIMIT "
                        + (MAX_CATEGORIES + 1))
                .collectAsList()
                .stream()
                .map(row -> row.getString(0))
                .toList();
        if (found.isEmpty() || found.size() > MAX_CATEGORIES) {
            throw Location.of("plot")
                    .error(
                            found.isEmpty()
                                    ? "there are no rows to draw with a value of " + Words.cut(column)
                                            + "; check --where, and the run's status"
                                    : Words.cut(column) + " has more than " + MAX_CATEGORIES
                                            + " labels, which is the most that an axis can show; keep fewer with --where");
        }
        boolean ordered = request.source().query() != null
                && request.source().query().toLowerCase(Locale.ROOT).matches("(?s).*\\border\\s+by\\b.*");
        List<@Nullable Object> inSweep = ordered ? List.of() : source.valuesInSweepOrder(column, views);
        return found.stream()
                .sorted(Comparator.comparingInt(
                        label -> inSweep.contains(label) ? inSweep.indexOf(label) : inSweep.size()))
                .toList();
    }
}
