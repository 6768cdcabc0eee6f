package org.episweep.jobs.plot.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.Objects;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.jfree.chart.util.ShapeUtils;

/**
 * The colours, dashes and point shapes of a figure. Categories have the colours of Okabe and Ito (2008), and amounts
 * have viridis (Smith and van der Walt, 2015). Colour-blind readers can tell both apart.
 */
public final class Palette {
    static final Color FOREGROUND = new Color(0x222222);
    static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    static final Font SMALL_TEXT = TEXT.deriveFont(11.5f);

    private static final int[] OKABE_ITO = {
        0x0072b2, 0xd55e00, 0x009e73, 0xe69f00, 0xcc79a7, 0x56b4e9, 0x000000, 0x999999
    };
    /** Nine evenly spaced colours of viridis, between which {@link #shade} interpolates. */
    private static final int[] VIRIDIS = {
        0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
    };
    /** The lengths of the dashes and gaps of each kind of line, in points. The first kind is solid. */
    private static final float[][] DASHES = {{}, {7, 4}, {1.8f, 3}, {8, 3, 1.8f, 3}, {14, 4}, {8, 3, 1.8f, 3, 1.8f, 3}};

    private Palette() {}

    /** Refuses keys that have more values than there are colours or dashes to tell them apart. */
    public static void requireEnough(Figure.Key colors, Figure.Key dashes) {
        if (colors.values().size() > OKABE_ITO.length && !isGraded(colors)) {
            throw Location.of("plot")
                    .error("there are " + colors.values().size() + " kinds to colour, and only " + OKABE_ITO.length
                            + " colours can be told apart; use --facet, or keep fewer with --where");
        }
        if (dashes.values().size() > DASHES.length) {
            throw Location.of("plot")
                    .error("there are " + dashes.values().size() + " kinds of line, and only " + DASHES.length
                            + " can be told apart; use --facet, or keep fewer with --where");
        }
    }

    /** Whether the key has too many numbers to list, so that its colours run along a bar. */
    public static boolean isGraded(Figure.Key key) {
        return key.values().size() > OKABE_ITO.length
                && key.values().stream()
                        .allMatch(value -> value instanceof Number number && Double.isFinite(number.doubleValue()));
    }

    /** The range of the numbers in a key for which {@link #isGraded} holds. */
    static Extent range(Figure.Key graded) {
        return Extent.around(IntStream.range(0, graded.values().size()).mapToDouble(i -> numberAt(graded, i)));
    }

    /** The colour for a key's value at this index. */
    static Color color(Figure.Key key, int index) {
        return isGraded(key) ? shade(range(key), numberAt(key, index)) : new Color(OKABE_ITO[index]);
    }

    /** The viridis colour of a value, from dark at the low end of the range to bright at the high end. */
    static Color shade(Extent range, double value) {
        double place = Math.max(0, Math.min(1, (value - range.low()) / range.length())) * (VIRIDIS.length - 1);
        int below = Math.min((int) place, VIRIDIS.length - 2);
        int rgb = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = (VIRIDIS[below] >> shift) & 0xff;
            int to = (VIRIDIS[below + 1] >> shift) & 0xff;
            rgb |= (int) Math.round(from + (place - below) * (to - from)) << shift;
        }
        return new Color(rgb);
    }

    static BasicStroke stroke(int dash, float width) {
        return new BasicStroke(
                width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dash == 0 ? null : DASHES[dash], 0);
    }

    /** The shape of a point, centred on the origin. Where points replace lines, the shapes replace the dashes. */
    static Shape point(int kind, float radius) {
        return switch (kind) {
            case 0 -> new Ellipse2D.Float(-radius, -radius, 2 * radius, 2 * radius);
            case 1 -> ShapeUtils.createUpTriangle(1.2f * radius);
            case 2 -> new Rectangle2D.Float(-radius, -radius, 2 * radius, 2 * radius);
            case 3 -> ShapeUtils.createDiamond(1.3f * radius);
            case 4 -> ShapeUtils.createDownTriangle(1.2f * radius);
            default -> ShapeUtils.createDiagonalCross(radius, radius / 4);
        };
    }

    private static double numberAt(Figure.Key graded, int index) {
        return ((Number) Objects.requireNonNull(graded.values().get(index))).doubleValue();
    }
}
