package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;

/**
 * What a sensitivity analysis varies, and the grid that it is repeated over.
 *
 * @param gridId SQL for a number that tells the grid's points apart, from {@code p.point_id}
 */
record Inputs(List<String> names, List<String> gridColumns, String gridId, double gridPoints) {
    static Inputs of(Manifest manifest) {
        Layout layout = manifest.layout();
        Predicate<String> numeric = name ->
                manifest.tables().get(0).column(name).orElseThrow().type().isNumeric();
        // Without a sample the numeric axes are the inputs, and without those the numeric columns of the rows.
        List<String> names = new ArrayList<>(layout.sample().columns());
        if (names.isEmpty()) {
            layout.axes().stream()
                    .filter(axis -> axis.size() > 1)
                    .map(axis -> axis.columns().get(0))
                    .filter(numeric)
                    .forEach(names::add);
        }
        if (names.isEmpty() && layout.rows().size() > 1) {
            layout.rows().columns().stream().filter(numeric).forEach(names::add);
        }
        if (names.isEmpty()) {
            throw Location.of("sensitivity")
                    .error("no numeric parameter varies in this sweep; give some a distribution, and add a sample");
        }
        List<String> columns = new ArrayList<>();
        StringBuilder id = new StringBuilder("CAST(0 AS BIGINT)");
        long stride = layout.points();
        double points = 1;
        for (Layout.Dimension dimension :
                layout.dimensions().subList(0, 1 + layout.axes().size())) {
            stride /= dimension.size();
            if (dimension.size() > 1
                    && (!layout.sampleMethod().isEmpty() || Collections.disjoint(dimension.columns(), names))) {
                columns.addAll(dimension.columns());
                id.append(" + (p.point_id DIV " + stride + ") % " + dimension.size() + " * " + stride + "L");
                points *= (double) dimension.size();
            }
        }
        return new Inputs(names, columns, id.toString(), points);
    }
}
