package org.episweep.jobs.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.episweep.jobs.Commands;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.plot.figure.Figure;
import org.episweep.jobs.plot.figure.HeatGrid;
import org.episweep.jobs.plot.figure.Marks;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.jobs.run.Engine;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.testing.Finished;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

class PlotTest {
    private static final String MARKUP = "<script>a&b</script>";

    @TempDir
    static Path folder;

    private static Path out;

    @BeforeAll
    static void runOnce() {
        out = Commands.results(
                folder,
                "solver: toy\nrows: [{'odd `name': '" + MARKUP + "', terms: 3}, {'odd `name': plain, terms: 4}]\n"
                        + "parameters: {x: {from: 0, to: 2, count: 21}, scale_factor: [1, 2, 3]}");
    }

    private static Finished plot(Path results, String file, String... options) {
        return Commands.episweep(
                Stream.concat(Stream.of("plot", results, "--out", folder.resolve(file)), Arrays.stream(options))
                        .toArray());
    }

    @Test
    void anSvgHasUnitsAndKeepsLabelsAsText() throws Exception {
        plot(
                        out,
                        "lines.svg",
                        "--x",
                        "x",
                        "--y",
                        "square",
                        "--color",
                        "odd `name",
                        "--dash",
                        "scale_factor",
                        "--log-y",
                        "--hline",
                        "1")
                .ok();
        Document svg = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("lines.svg").toFile());
        NodeList texts = svg.getElementsByTagName("text");
        assertThat(IntStream.range(0, texts.getLength())
                        .mapToObj(i -> texts.item(i).getTextContent()))
                .contains("x (days)", "square (per day)", MARKUP, "0.1", "10");
        assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    }

    @Test
    void aHeatMapRunsFromDarkToBright() throws IOException {
        plot(out, "heat.png", "--x", "x", "--y", "scale_factor", "--z", "square", "--contour", "1", "--size", "600x400")
                .ok();
        BufferedImage image = ImageIO.read(folder.resolve("heat.png").toFile());
        assertThat(image.getWidth()).isEqualTo(1200);
        IntBinaryOperator green = (x, y) -> (image.getRGB(x, y) >> 8) & 0xff;
        assertThat(green.applyAsInt(160, 650)).isLessThan(20);
        assertThat(green.applyAsInt(940, 50)).isGreaterThan(200);
    }

    @Test
    void columnsThatVaryOffThePlotAreNamed() {
        assertThat(plot(out, "no.png", "--x", "x", "--y", "square", "--where", "terms = 3")
                        .refusal())
                .contains("scale_factor also varies", "--color", "--where");
        assertThat(plot(
                                out,
                                "no.png",
                                "--table",
                                "multiples",
                                "--x",
                                "k",
                                "--y",
                                "value",
                                "--where",
                                "terms = 3 AND scale_factor = 1")
                        .refusal())
                .contains("x also varies");
        assertThat(plot(out, "no.png", "--x", "x", "--y", "value").refusal()).contains("add --table multiples");
        assertThat(plot(out, "no.png", "--x", "x", "--y", "square", "--order", "mode")
                        .refusal())
                .contains("mode is not a number");
        assertThat(plot(out, "no.png", "--x", "x", "--y", "square", "--where", "x > 9")
                        .refusal())
                .contains("no rows");
        assertThat(plot(out, "no.pdf", "--x", "x", "--y", "square").refusal()).contains(".png or .svg");
        assertThat(folder.resolve("no.png")).doesNotExist();
    }

    @Test
    void aSampleIsDrawnAsPointsAndNotAsAZigzag() {
        String unit = "{distribution: uniform, min: 0, max: 1}";
        Path sample = Commands.results(
                folder.resolve("sample"),
                "solver: toy\nsample: {method: sobol, size: 64}\nparameters: {x: " + unit + ", scale_factor: " + unit
                        + "}");
        assertThat(plot(sample, "sample.png", "--x", "x", "--y", "square").refusal())
                .contains("scale_factor also varies", "--points");
        plot(sample, "sample.png", "--x", "x", "--y", "square", "--points", "--color", "scale_factor")
                .ok();
        assertThat(folder.resolve("sample.png")).isNotEmptyFile();
    }

    @Test
    void aLongLineIsReducedWithoutLosingItsSpike() throws IOException {
        PlotRequest.Scale plain = new PlotRequest.Scale(false, false, null, List.of());
        PlotRequest request = new PlotRequest(
                new PlotRequest.Source(
                        null, "SELECT id AS t, if(id = 123457, 50, sin(id / 1e4)) AS v FROM range(300000)", null),
                new PlotRequest.Mapping(
                        "t", List.of("v"), null, null, null, List.of(), null, Marks.LINES, PlotRequest.Layers.NONE),
                new PlotRequest.Look(plain, plain, plain, Map.of(), null, ""));
        ResultsFolder results = ResultsFolder.at(out.toString());
        try (ResultViews views = ResultViews.open(
                new Engine("local[2]", List.of(), note -> {}), "test", Inventory.of(results, results.manifest()))) {
            Figure.Series line = new Plot(request, results.manifest())
                    .figure(views, note -> {})
                    .panels()
                    .get(0)
                    .series()
                    .get(0);
            assertThat(line.x()).hasSizeLessThan(10_000).isSorted().contains(0, 123_457, 299_999);
            assertThat(line.y()).contains(50);
        }
    }

    /** The height in pixels of what is coloured in each of a picture's columns, and not grey, black or white. */
    private static int[] colouredHeights(String file) throws IOException {
        BufferedImage image = ImageIO.read(folder.resolve(file).toFile());
        return IntStream.range(0, image.getWidth())
                .map(x -> (int) IntStream.range(0, image.getHeight())
                        .map(y -> image.getRGB(x, y))
                        .filter(rgb -> Math.abs((rgb & 0xff) - (rgb >> 16 & 0xff)) > 60)
                        .count())
                .toArray();
    }

    /** The heights of the bars in a picture, from left to right. */
    private static double[] barHeights(String file) throws IOException {
        int[] heights = colouredHeights(file);
        return IntStream.range(1, heights.length - 30)
                .filter(x -> heights[x - 1] == 0 && heights[x] > 0 && heights[x + 30] > 20)
                .mapToDouble(x -> heights[x + 10])
                .toArray();
    }

    @Test
    void countsOfWholeNumbersAreBarsFromZero() throws IOException {
        String[] options = {
            "--query", "SELECT id AS cases, 10 + 10 * id AS homes FROM range(3)", "--x", "cases", "--y", "homes"
        };
        plot(out, "bars.png", options).ok();
        double[] bars = barHeights("bars.png");
        assertThat(bars).containsExactly(new double[] {bars[2] / 3, bars[2] * 2 / 3, bars[2]}, within(2.0));
        plot(
                        out,
                        "line.png",
                        Stream.concat(Stream.of(options), Stream.of("--lines")).toArray(String[]::new))
                .ok();
        assertThat(barHeights("line.png")).isEmpty();
    }

    @Test
    void aTextAxisKeepsTheSweepsOrderOrTheQuerys() throws IOException {
        plot(out, "text.png", "--x", "odd `name", "--y", "terms", "--where", "x = 1 AND scale_factor = 1")
                .ok();
        double[] bars = barHeights("text.png");
        assertThat(bars[0] / bars[1]).isCloseTo(0.75, within(0.01));
        plot(
                        out,
                        "text.png",
                        "--query",
                        "SELECT * FROM VALUES ('it\\'s', 1.0), ('b', 2.0), (NULL, 9.0) AS t(name, v) ORDER BY v DESC",
                        "--x",
                        "name",
                        "--y",
                        "v")
                .ok();
        bars = barHeights("text.png");
        assertThat(bars[0] / bars[1]).isCloseTo(2, within(0.02));
        assertThat(plot(out, "no.png", "--x", "odd `name", "--y", "square").refusal())
                .contains("also var");
        assertThat(plot(out, "no.png", "--x", "mode", "--y", "square", "--log-x")
                        .refusal())
                .contains("--x is a text column");
    }

    @Test
    void pointsAreLabelledAndColumnsRenamedByOneOption() throws Exception {
        plot(
                        out,
                        "labels.svg",
                        "--x",
                        "terms",
                        "--y",
                        "square",
                        "--where",
                        "x = 1 AND scale_factor = 1",
                        "--label",
                        "odd `name",
                        "--label",
                        "terms=a=b")
                .ok();
        Document svg = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("labels.svg").toFile());
        assertThat(svg.getDocumentElement().getTextContent()).contains(MARKUP, "plain", "a=b");
    }

    @Test
    void aContourFollowsItsCurve() {
        List<double[]> cells = IntStream.range(0, 41 * 41)
                .mapToObj(i -> new double[] {Math.floorDiv(i, 41) / 10.0 - 2, i % 41 / 10.0 - 2})
                .map(at -> new double[] {at[0], at[1], at[0] * at[0] + at[1] * at[1]})
                .toList();
        List<Line2D> circle = new HeatGrid(cells).contour(2.005);
        assertThat(circle.stream()
                        .mapToDouble(piece -> piece.getP1().distance(piece.getP2()))
                        .sum())
                .isCloseTo(2 * Math.PI * Math.sqrt(2.005), withinPercentage(0.2));
    }

    @Test
    void anSvgIsWellFormedWhateverItsTitle() throws Exception {
        plot(
                        out,
                        "beta.svg",
                        "--query",
                        "SELECT id AS t, id AS v FROM range(3)",
                        "--x",
                        "t",
                        "--y",
                        "v",
                        "--title",
                        "𝛽 é <&",
                        "--y-label",
                        "a\u0001b\ud835")
                .ok();
        Document svg = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("beta.svg").toFile());
        assertThat(svg.getDocumentElement().getTextContent()).contains("𝛽 é <&", "a b\uFFFD");
    }
}
