package org.episweep.jobs.plot.figure;

import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** The file that a figure is saved to. In an SVG, labels are text nodes, so nothing in them can become markup. */
public final class Picture {
    private static final Pattern SIZE = Pattern.compile("([0-9]{3,4})x([0-9]{3,4})");
    /** The characters that XML 1.0 forbids, even as references: most control characters, and half a surrogate pair. */
    private static final Pattern NOT_XML =
            Pattern.compile("[^\\t\\n\\r\\x{20}-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

    private static final int PIXELS_PER_POINT = 2;
    private static final int MIN_SIDE = 250;
    private static final int MAX_SIDE = 4000;

    private final Place place;
    private final boolean vector;
    private final @Nullable Dimension size;

    /** Checks the values of {@code --out} and {@code --size}, so that a mistake is refused before Spark starts. */
    public Picture(String file, @Nullable String sizeText) {
        if (!file.matches("(?is).+\\.(png|svg)")) {
            throw Location.of("--out").error(Words.quote(file) + " must end in .png or .svg");
        }
        place = Place.ofResults(file);
        vector = file.toLowerCase(Locale.ROOT).endsWith(".svg");
        size = sizeText == null ? null : parseSize(sizeText);
    }

    public void save(Drawing figure) {
        requireFonts();
        Dimension chosen = size != null ? size : figure.naturalSize();
        try {
            byte[] bytes = vector ? svg(figure, chosen) : png(figure, chosen);
            try (OutputStream out = Hadoop.fileSystem(place.hadoopPath(), Hadoop.configuration())
                    .create(place.hadoopPath(), true)) {
                out.write(bytes);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Measures some text, to learn whether Java has a font. Each version of Java fails in its own way without one. */
    private static void requireFonts() {
        try {
            new Font(Font.SANS_SERIF, Font.PLAIN, 1).getStringBounds("x", new FontRenderContext(null, false, false));
        } catch (RuntimeException | LinkageError | InternalError e) {
            IllegalStateException noFonts = new IllegalStateException(
                    "Java cannot load its fonts; install the fontconfig package and a font such as DejaVu Sans");
            // The message that a user sees is that of the last cause, so Java's own is attached in another way.
            noFonts.addSuppressed(e);
            throw noFonts;
        }
    }

    private static byte[] png(Drawing figure, Dimension size) throws IOException {
        BufferedImage image = new BufferedImage(
                PIXELS_PER_POINT * size.width, PIXELS_PER_POINT * size.height, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
        figure.draw(graphics, size);
        graphics.dispose();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(image, "png", bytes);
        return bytes.toByteArray();
    }

    private static byte[] svg(Drawing figure, Dimension size) throws IOException {
        SVGGeneratorContext context;
        try {
            context = SVGGeneratorContext.createDefault(DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .newDocument());
        } catch (ParserConfigurationException e) {
            throw new IOException(e);
        }
        context.setComment("Drawn by episweep");
        context.setPrecision(2);
        SVGGraphics2D graphics = new SVGGraphics2D(context, false);
        graphics.setSVGCanvasSize(size);
        figure.draw(graphics, size);
        Element root = graphics.getRoot();
        root.setAttribute("viewBox", "0 0 " + size.width + " " + size.height);
        StringWriter text = new StringWriter();
        // Batik would escape the two halves of a character such as U+1D6FD separately, so the text is left as UTF-8.
        graphics.stream(root, text, false, false);
        // The DTD is of no use to a viewer, and makes XML parsers fetch it.
        String svg = text.toString().replaceFirst("(?s)<!DOCTYPE.*?>\\s*", "");
        return NOT_XML.matcher(svg).replaceAll("\uFFFD").getBytes(StandardCharsets.UTF_8);
    }

    private static Dimension parseSize(String text) {
        Matcher sides = SIZE.matcher(text);
        Dimension size = sides.matches()
                ? new Dimension(Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2)))
                : new Dimension();
        if (Math.min(size.width, size.height) < MIN_SIDE || Math.max(size.width, size.height) > MAX_SIDE) {
            throw Location.of("--size")
                    .error("it is " + Words.quote(text) + "; it must be like 720x460, with each side from " + MIN_SIDE
                            + " to " + MAX_SIDE);
        }
        return size;
    }
}
