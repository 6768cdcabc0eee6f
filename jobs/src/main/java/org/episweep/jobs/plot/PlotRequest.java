package org.episweep.jobs.plot;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** What a user asked to have drawn. */
public record PlotRequest(Source source, Mapping mapping, Look look) {

    public PlotRequest {
        require(
                mapping.z() != null || (look.z().marks().isEmpty() && !look.z().logarithmic()),
                "--contour and --log-z need --z");
    }

    /** Which rows. */
    public record Source(
            @Nullable String table,
            @Nullable String query,
            @Nullable String where) {
        public Source {
            require(table == null || query == null, "give either --table or --query, not both");
        }
    }

    /**
     * What is drawn beside the lines.
     *
     * @param band the columns to shade between, or none
     */
    public record Layers(
            List<String> band, boolean spread, @Nullable String observed) {
        public static final Layers NONE = new Layers(List.of(), false, null);

        public Layers {
            require(band.isEmpty() || band.size() == 2, "--band takes two columns, as in --band low,high");
            require(band.isEmpty() || !spread, "give either --band or --spread, not both");
        }

        List<String> columns() {
            return Stream.concat(band.stream(), Stream.ofNullable(observed)).toList();
        }
    }

    /** Which column goes where. */
    public record Mapping(
            String x,
            List<String> y,
            @Nullable String z,
            @Nullable String color,
            @Nullable String dash,
            List<String> facets,
            @Nullable String order,
            boolean points,
            Layers layers) {
        public Mapping {
            require(!y.isEmpty(), "--y needs a column");
            require(facets.size() <= 2, "give one or two --facet, not " + facets.size());
            require(
                    y.size() == 1 || color == null || dash == null,
                    "several --y need the colours or the dashes; drop --color or --dash");
            require(
                    z == null || (y.size() == 1 && color == null && dash == null && order == null && !points),
                    "a heat map takes one --y, and no --color, --dash, --order or --points");
            require(
                    layers.equals(Layers.NONE) || (z == null && order == null),
                    "--band, --spread and --observed do not go with --z or --order");
            require(y.size() == 1 || layers.columns().isEmpty(), "--band and --observed take one --y");
            require(!(points && layers.spread()), "give either --spread or --points, not both");
        }

        /** Every column that it names. */
        List<String> columns() {
            return Stream.of(
                            Stream.of(x),
                            y.stream(),
                            Stream.of(z, color, dash, order),
                            facets.stream(),
                            layers.columns().stream())
                    .flatMap(names -> names)
                    .filter(Objects::nonNull)
                    .toList();
        }

        /** Those that must be numbers. */
        List<String> positions() {
            return Stream.of(Stream.of(x), y.stream(), Stream.of(z, order), layers.columns().stream())
                    .flatMap(names -> names)
                    .filter(Objects::nonNull)
                    .toList();
        }
    }

    /**
     * One of the three scales. Everything is drawn in its coordinates, which on a log scale are logarithms.
     *
     * @param range in those coordinates
     * @param marks the reference lines or contours, as plain values
     */
    public record Scale(
            boolean logarithmic, boolean free, @Nullable Extent range, List<Double> marks) {
        public Scale {
            for (double mark : marks) {
                require(
                        Double.isFinite(mark) && (mark > 0 || !logarithmic),
                        "a line at " + Words.number(mark) + " cannot be drawn on this scale");
            }
        }

        double coordinate(double value) {
            return logarithmic ? StrictMath.log10(value) : value;
        }

        /** The same for the edge of a band, which may run off the scale. */
        String edgeOf(String column) {
            String value = "CAST(" + column + " AS DOUBLE)";
            return logarithmic ? "if(" + value + " <= 0, double('-inf'), log10(" + value + "))" : value;
        }

        /** SQL for the coordinate of a column, which is null where there is none. */
        String coordinateOf(String column) {
            String value = "CAST(" + column + " AS DOUBLE)";
            return "if(abs(" + value + ") < double('inf'), " + (logarithmic ? "log10(" + value + ")" : value)
                    + ", NULL)";
        }
    }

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
