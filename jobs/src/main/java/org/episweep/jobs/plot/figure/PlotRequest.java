package org.episweep.jobs.plot.figure;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.tables.Dates;
import org.jspecify.annotations.Nullable;

/** What a user asked to have drawn. */
public record PlotRequest(Source source, Mapping mapping, Look look) {

    public PlotRequest {
        require(
                mapping.z() != null
                        || (look.z().referenceValues().isEmpty() && !look.z().logarithmic()),
                "--contour and --log-z need --z");
    }

    /** The rows to draw: a table or a query, and a condition on them. With neither, the table is {@code points}. */
    public record Source(
            @Nullable String table,
            @Nullable String query,
            @Nullable String where) {
        public Source {
            require(table == null || query == null, "give either --table or --query, not both");
        }
    }

    /**
     * What is drawn together with the lines.
     *
     * @param band the two columns to shade between, or none
     * @param spread whether to draw the median and the central 50% and 95% over all else that varies
     * @param observed a column to draw as points
     */
    public record Layers(
            List<String> band, boolean spread, @Nullable String observed) {
        public static final Layers NONE = new Layers(List.of(), false, null);

        public Layers {
            require(band.isEmpty() || band.size() == 2, "--band takes two columns, as in --band low,high");
            require(band.isEmpty() || !spread, "give either --band or --spread, not both");
        }

        public List<String> columns() {
            return Stream.concat(band.stream(), Stream.ofNullable(observed)).toList();
        }
    }

    /** Which column sets each axis, the colours, the dashes and the panels. A {@code z} makes the figure a heat map. */
    public record Mapping(
            String x,
            List<String> y,
            @Nullable String z,
            @Nullable String color,
            @Nullable String dash,
            List<String> facets,
            @Nullable String order,
            Marks marks,
            Layers layers) {
        public Mapping {
            require(!y.isEmpty(), "--y needs a column");
            require(facets.size() <= 2, "give one or two --facet, not " + facets.size());
            require(
                    y.size() == 1 || color == null || dash == null,
                    "several --y need the colours or the dashes; drop --color or --dash");
            require(
                    z == null
                            || (y.size() == 1
                                    && color == null
                                    && dash == null
                                    && order == null
                                    && marks.label() == null
                                    && (marks.style() == Marks.Style.AUTOMATIC || marks.style() == Marks.Style.LINES)),
                    "a heat map takes one --y, and no --color, --dash, --order, --points, --bars or labelled points");
            require(
                    layers.equals(Layers.NONE) || (z == null && order == null),
                    "--band, --spread and --observed do not go with --z or --order");
            require(y.size() == 1 || layers.columns().isEmpty(), "--band and --observed take one --y");
            require(
                    !(marks.style() == Marks.Style.POINTS && layers.spread()),
                    "give either --spread or --points, not both");
            require(
                    marks.label() == null || !layers.spread(),
                    "--spread pools many rows, so they cannot be labelled; drop --label " + marks.label());
            require(
                    marks.style() != Marks.Style.BARS
                            || (dash == null && order == null && (y.size() == 1 || color == null)),
                    "bars are told apart by colour alone, so they take no --dash or --order, and no --color with several --y; use --facet");
        }

        public Mapping with(Marks others) {
            return new Mapping(x, y, z, color, dash, facets, order, others, layers);
        }

        /** Whether the values are points that nothing joins, of which several may share a place. */
        public boolean points() {
            return marks.style() == Marks.Style.POINTS;
        }

        /** Whether some series are told apart by their kind of line or point. */
        public boolean usesDashes() {
            return dash != null || (y.size() > 1 && color != null);
        }

        /** Every column that the mapping names. */
        public List<String> columns() {
            return Stream.of(
                            Stream.of(x),
                            y.stream(),
                            Stream.of(z, color, dash, order, marks.label()),
                            facets.stream(),
                            layers.columns().stream())
                    .flatMap(names -> names)
                    .filter(Objects::nonNull)
                    .toList();
        }

        /** The columns that must be numeric, because they shade, order or bound the marks. */
        public List<String> numericColumns() {
            return Stream.of(Stream.of(z, order), layers.columns().stream())
                    .flatMap(names -> names)
                    .filter(Objects::nonNull)
                    .toList();
        }
    }

    /**
     * The x, y or z scale. Everything is drawn in coordinates, which on a log scale are the base-10 logarithms of the
     * values.
     *
     * @param free whether each panel has its own range
     * @param range in coordinates, or null to fit the data
     * @param referenceValues where to draw reference lines or contours, as values and not as coordinates
     * @param categories the labels of the coordinates 0, 1, 2 and so on, or none if the scale is of numbers
     * @param calendar whether the coordinates are days from 1970-01-01, which are labelled as dates
     */
    public record Scale(
            boolean logarithmic,
            boolean free,
            @Nullable Extent range,
            List<Double> referenceValues,
            List<String> categories,
            boolean calendar) {
        public Scale(boolean logarithmic, boolean free, @Nullable Extent range, List<Double> referenceValues) {
            this(logarithmic, free, range, referenceValues, List.of(), false);
        }

        public static Scale ofCategories(List<String> labels) {
            return new Scale(false, false, new Extent(-0.6, labels.size() - 0.4), List.of(), labels, false);
        }

        /** The scale for a text column with these labels. Options that need numbers are refused. */
        public Scale ofText(List<String> labels, String axis) {
            require(
                    !logarithmic && range == null && referenceValues.isEmpty(),
                    "--" + axis
                            + " is a text column, so it takes no log scale, range or reference line; choose labels with --where");
            return ofCategories(labels);
        }

        /** The horizontal scale that the options ask for. Its range and its lines are all numbers, or all dates. */
        public static Scale ofOptions(boolean logarithmic, boolean free, @Nullable String range, List<String> lines) {
            boolean dated = Stream.concat(
                            Stream.ofNullable(range).flatMap(ends -> Stream.of(ends.split(","))), lines.stream())
                    .anyMatch(Dates::isDate);
            ToDoubleFunction<String> read = text -> dated
                    ? (double) Dates.one(text.strip(), Location.of("plot")).toEpochDay()
                    : Numerals.parse(text.strip())
                            .orElseThrow(() ->
                                    Location.of("--vline").error(Words.quote(text) + " is not a number or a date"));
            String ends = range == null || !dated
                    ? range
                    : Stream.of(range.split(","))
                            .map(end -> Words.number(read.applyAsDouble(end)))
                            .collect(Collectors.joining(","));
            return new Scale(
                    logarithmic,
                    free,
                    Extent.parse(ends, "--x-range", logarithmic),
                    lines.stream().mapToDouble(read).boxed().toList(),
                    List.of(),
                    dated);
        }

        /** This scale for a column of dates, or of numbers. A range or a line of the other kind is refused. */
        public Scale fittedTo(boolean dates) {
            require(dates || !calendar, "--x is not a column of dates, so --x-range and --vline take numbers");
            require(
                    !dates || calendar || (range == null && referenceValues.isEmpty()),
                    "--x is a column of dates, so --x-range and --vline take dates, such as 2020-03-23");
            require(!dates || !logarithmic, "dates cannot go on a log scale; drop --log-x");
            return new Scale(logarithmic, free, range, referenceValues, categories, dates);
        }

        public Scale {
            for (double mark : referenceValues) {
                require(
                        Double.isFinite(mark) && (mark > 0 || !logarithmic),
                        "a line at " + Words.number(mark) + " cannot be drawn on this scale");
            }
        }

        public double coordinate(double value) {
            return logarithmic ? StrictMath.log10(value) : value;
        }

        /** SQL for a column's value as a number, which for a text is the index of its label. */
        public String valueSql(String column) {
            if (categories.isEmpty()) {
                return "CAST(" + column + " AS DOUBLE)";
            }
            // Labels are compared as bytes, so that none has to be quoted.
            return categories.stream()
                    .map(label -> "X'" + HexFormat.of().formatHex(label.getBytes(StandardCharsets.UTF_8)) + "'")
                    .collect(Collectors.joining(
                            ", ", "(array_position(array(", "), binary(string(" + column + "))) - 1D)"));
        }

        /**
         * SQL for the coordinate of a band's edge. An edge may be infinite, and on a log scale one at or below 0 is
         * minus infinity.
         */
        public String edgeSql(String column) {
            String value = "CAST(" + column + " AS DOUBLE)";
            return logarithmic ? "if(" + value + " <= 0, double('-inf'), log10(" + value + "))" : value;
        }

        /**
         * SQL for the coordinate of a column. It is null for a value that is not finite, or that is not above 0 on a
         * log scale.
         */
        public String coordinateSql(String column) {
            String value = "CAST(" + column + " AS DOUBLE)";
            return "if(abs(" + value + ") < double('inf'), " + (logarithmic ? "log10(" + value + ")" : value)
                    + ", NULL)";
        }
    }

    /** The scales and the text of a figure. {@code labels} holds what the user calls each column. */
    public record Look(
            Scale x,
            Scale y,
            Scale z,
            Map<String, String> labels,
            @Nullable String yLabel,
            String title) {}

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw Location.of("plot").error(problem);
        }
    }
}
