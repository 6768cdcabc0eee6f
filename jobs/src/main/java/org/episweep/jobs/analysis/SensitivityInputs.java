package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;

/**
 * The parameters whose effects a sensitivity analysis measures, and the grid over whose points it is repeated.
 *
 * @param gridColumns the columns that tell the grid's points apart
 * @param gridId SQL for a number that identifies a row's grid point, computed from {@code p.point_id}
 */
record SensitivityInputs(List<String> names, List<String> gridColumns, String gridId, double gridPoints) {
    /** Chooses the inputs from a sweep's layout. The rows and the axes that are not inputs make up the grid. */
    static SensitivityInputs of(Manifest manifest) {
        Layout layout = manifest.layout();
        Predicate<String> numeric = name ->
                manifest.tables().get(0).column(name).orElseThrow().type().isNumeric();
        // The inputs are the sampled parameters, or else the numeric axes, or else the numeric columns of the rows.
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
        return new SensitivityInputs(names, columns, id.toString(), points);
    }
}
