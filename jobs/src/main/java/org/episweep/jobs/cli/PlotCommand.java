package org.episweep.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.plot.FitPlot;
import org.episweep.jobs.plot.PairsPlot;
import org.episweep.jobs.plot.Plot;
import org.episweep.jobs.plot.figure.Extent;
import org.episweep.jobs.plot.figure.Marks;
import org.episweep.jobs.plot.figure.Picture;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code plot} command, which draws a results folder or a query of it. */
@Command(
        name = "plot",
        sortOptions = false,
        description = "Draw results as lines, points, bars or a heat map, in PNG or SVG.")
final class PlotCommand implements Action {
    @Mixin
    ResultsOptions resultsOptions = new ResultsOptions();

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The picture, ending in .png or .svg.")
    String out = "";

    @Option(names = "--x", paramLabel = "COLUMN", description = "The column for the horizontal axis.")
    @Nullable
    String x;

    @Option(
            names = "--y",
            split = ",",
            paramLabel = "COLUMN",
            description =
                    "The column for the vertical axis. Several columns, with commas between them, share that axis.")
    List<String> y = new ArrayList<>();

    @Option(names = "--z", paramLabel = "COLUMN", description = "Draw a heat map of this column over --x and --y.")
    @Nullable
    String z;

    @Option(names = "--contour", split = ",", paramLabel = "VALUE", description = "Mark where --z has this value.")
    List<Double> contours = new ArrayList<>();

    @Option(
            names = {"--color", "--colour"},
            paramLabel = "COLUMN",
            description = "Use a different colour for each value of this column.")
    @Nullable
    String color;

    @Option(
            names = "--dash",
            paramLabel = "COLUMN",
            description = "Use a different kind of line or point for each value of this column.")
    @Nullable
    String dash;

    @Option(
            names = "--facet",
            split = ",",
            paramLabel = "COLUMN",
            description =
                    "Draw a panel for each value of this column. With two columns, the first gives the rows of panels.")
    List<String> facets = new ArrayList<>();

    @Option(
            names = "--order",
            paramLabel = "COLUMN",
            description = "Join points in this order, as in a phase portrait.")
    @Nullable
    String order;

    @Option(names = "--points", description = "Draw points instead of lines.")
    boolean points;

    @Option(
            names = "--bars",
            description = "Draw bars. They are the default for text, and for counts or probabilities of whole numbers.")
    boolean bars;

    @Option(names = "--lines", description = "Draw lines, even where bars are the default.")
    boolean lines;

    @Option(
            names = "--band",
            split = ",",
            paramLabel = "LOW,HIGH",
            hideParamSyntax = true,
            description = "Shade between two columns.")
    List<String> band = new ArrayList<>();

    @Option(
            names = "--spread",
            description = "Draw the median, and the central 50%% and 95%%, over all else that varies.")
    boolean spread;

    @Option(names = "--observed", paramLabel = "COLUMN", description = "Draw this column as points over the lines.")
    @Nullable
    String observed;

    @Option(
            names = "--table",
            paramLabel = "DETAIL",
            description =
                    "Draw a detail table, joined to points. For fit, --x and --y may be left out. Without --x, draws gives a pairs plot.")
    @Nullable
    String table;

    @Option(names = "--query", paramLabel = "SQL", description = "Draw the result of a query.")
    @Nullable
    String query;

    @Option(
            names = "--where",
            paramLabel = "SQL",
            description = "Draw only the rows for which this SQL condition holds.")
    @Nullable
    String where;

    @Option(names = "--hline", split = ",", paramLabel = "Y", description = "A horizontal reference line.")
    List<Double> horizontalLines = new ArrayList<>();

    @Option(
            names = "--vline",
            split = ",",
            paramLabel = "X",
            description = "A vertical reference line, at a number or a date.")
    List<String> verticalLines = new ArrayList<>();

    @Option(names = "--log-x", description = "Put --x on a log scale.")
    boolean logX;

    @Option(names = "--log-y", description = "Put --y on a log scale.")
    boolean logY;

    @Option(names = "--log-z", description = "Put --z on a log scale.")
    boolean logZ;

    @Option(names = "--x-range", paramLabel = "LOW,HIGH", description = "The ends of the horizontal axis.")
    @Nullable
    String xRange;

    @Option(names = "--y-range", paramLabel = "LOW,HIGH", description = "The ends of the vertical axis.")
    @Nullable
    String yRange;

    @Option(names = "--free-x", description = "Give each panel its own horizontal scale.")
    boolean freeX;

    @Option(names = "--free-y", description = "Give each panel its own vertical scale.")
    boolean freeY;

    @Option(
            names = "--label",
            paramLabel = "COLUMN[=TEXT]",
            description =
                    "Write a column's value beside each point. With =TEXT, say instead what to call the column, unit included.")
    List<String> labels = new ArrayList<>();

    @Option(names = "--y-label", paramLabel = "TEXT", description = "The label of the vertical axis.")
    @Nullable
    String yLabel;

    @Option(names = "--title", paramLabel = "TEXT", description = "A title above the figure.")
    String title = "";

    @Option(
            names = "--size",
            paramLabel = "WIDTHxHEIGHT",
            description = "The picture's size in points. A PNG has two pixels for each point.")
    @Nullable
    String size;

    @Override
    public int run(Console console) throws IOException {
        boolean isFitPlot = FitTable.NAME.equals(table) && y.isEmpty();
        boolean isPairsPlot = PosteriorRequest.DRAWS.equals(table) && x == null;
        if (!isFitPlot && !isPairsPlot && (x == null || y.isEmpty())) {
            throw missingAxes();
        }
        PlotRequest.Layers layers = new PlotRequest.Layers(band, spread, observed);
        Picture picture = new Picture(out, size);
        Inventory results = console.openResults(resultsOptions.folder);
        Manifest manifest = results.manifest();
        if (isPairsPlot) {
            return drawPairs(console, results, picture, layers);
        }
        PlotRequest request = request(
                Objects.requireNonNullElseGet(x, () -> FitPlot.x(manifest)),
                isFitPlot ? List.of("expected") : y,
                isFitPlot ? FitPlot.layers(layers) : layers);
        Plot checked = new Plot(request, manifest);
        try (ResultViews views = resultsOptions.open(console, results, "plot")) {
            ResultViews.running(() ->
                    picture.save((isFitPlot ? new Plot(FitPlot.completed(request, manifest, views), manifest) : checked)
                            .figure(views, console::printMessage)));
        }
        console.printMessage("Wrote " + out);
        return ExitCode.DONE;
    }

    private int drawPairs(Console console, Inventory results, Picture picture, PlotRequest.Layers layers) {
        Manifest manifest = results.manifest();
        if (!PairsPlot.suits(manifest, table)) {
            var unused = ResultViews.table(manifest, PosteriorRequest.DRAWS);
            throw missingAxes();
        }
        List<String> columns = y.isEmpty() ? PairsPlot.defaultColumns(manifest, console::printMessage) : y;
        PairsPlot plot = new PairsPlot(request(columns.get(0), columns, layers), manifest);
        try (ResultViews views = resultsOptions.open(console, results, "plot")) {
            ResultViews.running(() -> picture.save(plot.figure(views, console::printMessage)));
        }
        console.printMessage("Wrote " + out);
        return ExitCode.DONE;
    }

    private static InputException missingAxes() {
        return Location.of("plot").error("say what to draw, with --x COLUMN and --y COLUMN");
    }

    /** Gathers the options into a request, with the given columns on the axes. */
    private PlotRequest request(String xColumn, List<String> yColumns, PlotRequest.Layers layers) {
        return new PlotRequest(
                new PlotRequest.Source(table, query, where),
                new PlotRequest.Mapping(xColumn, yColumns, z, color, dash, facets, order, marks(), layers),
                new PlotRequest.Look(
                        PlotRequest.Scale.ofOptions(logX, freeX, xRange, verticalLines),
                        new PlotRequest.Scale(logY, freeY, Extent.parse(yRange, "--y-range", logY), horizontalLines),
                        new PlotRequest.Scale(logZ, false, null, contours),
                        columnNames(),
                        yLabel,
                        title));
    }

    private Marks marks() {
        List<String> labelling =
                labels.stream().filter(label -> !label.contains("=")).toList();
        if (labelling.size() > 1) {
            throw Location.of("--label")
                    .error("points take one label, and " + Words.list(labelling)
                            + " are given; to rename a column, write COLUMN=TEXT");
        }
        if (Stream.of(points, bars, lines).filter(given -> given).count() > 1) {
            throw Location.of("plot").error("give only one of --points, --bars and --lines");
        }
        return new Marks(
                points
                        ? Marks.Style.POINTS
                        : bars ? Marks.Style.BARS : lines ? Marks.Style.LINES : Marks.Style.AUTOMATIC,
                labelling.isEmpty() ? null : labelling.get(0));
    }

    /** What {@code --label COLUMN=TEXT} calls each column. */
    private Map<String, String> columnNames() {
        Map<String, String> names = new LinkedHashMap<>();
        labels.stream()
                .map(label -> label.split("=", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> names.put(parts[0], parts[1]));
        return names;
    }
}
