package org.episweep.jobs.plot;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.schemas.Json;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * All that is to be drawn, in the scales' coordinates.
 *
 * @param panels by row
 * @param colors what the colours stand for; for a heat map, only its title
 */
public record Figure(
        PlotRequest request, String xLabel, String yLabel, Key colors, Key dashes, int columns, List<Panel> panels) {

    /** The values that colours or dashes stand for, in order, as cells. One null alone means that there is no key. */
    record Key(String title, List<@Nullable Object> values) {
        boolean isShown() {
            return values.size() > 1 || values.get(0) != null;
        }
    }

    /** @param observed points over the series */
    record Panel(
            String title,
            List<Series> series,
            List<Band> bands,
            List<Series> observed,
            @Nullable HeatGrid heat) {
        /** All that has to fit in the panel. */
        Stream<Series> everything() {
            return Stream.of(
                            series.stream(),
                            observed.stream(),
                            bands.stream().flatMap(band -> Stream.of(band.low(), band.high())))
                    .flatMap(each -> each);
        }
    }

    /** The edges of a shaded area, which have the same x and may be infinite. */
    record Band(Series low, Series high) {}

    /** A line or a set of points. NaN breaks a line. */
    @SuppressWarnings("ArrayRecordComponent") // JFreeChart takes arrays, and a series is never compared
    record Series(int color, int dash, double[] x, double[] y) {}

    int rows() {
        return (panels.size() + columns - 1) / columns;
    }

    static String text(@Nullable Object value) {
        if (value instanceof Double number) {
            return Words.number(number, 6).replace("inf", "∞");
        }
        return Words.cut(value instanceof Collection ? Json.line(value) : String.valueOf(value));
    }
}
