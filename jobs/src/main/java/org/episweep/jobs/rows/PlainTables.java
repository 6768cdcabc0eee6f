package org.episweep.jobs.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.tables.Grid;
import org.episweep.solvers.tables.GroupLabels;
import org.episweep.solvers.tables.TableLayout;
import org.episweep.solvers.tables.TableShape;
import org.jspecify.annotations.Nullable;

/**
 * Reads lists and matrices for a solver that has no model to say what their labels are. Labels that an earlier file of
 * the sweep had are put in that file's order, so that the tables line up.
 */
final class PlainTables {
    private final List<GroupLabels> known = new ArrayList<>();

    /** Where the numbers of a wide table begin. */
    private record Corner(int row, int column) {}

    Object read(Grid grid, Parameter parameter, @Nullable Node column) {
        List<List<String>> rows = grid.rows();
        List<String> first = rows.get(0);
        boolean list = parameter.type() == ValueType.LIST;
        boolean headed = first.stream().skip(first.size() > 1 ? 1 : 0).anyMatch(text -> !TableLayout.isNumber(text))
                || first.get(0).isEmpty()
                || (rows.size() > 1
                        && !TableLayout.isNumber(first.get(0))
                        && TableLayout.isNumber(rows.get(1).get(0)));
        int top = headed ? 1 : 0;
        if (rows.size() == top) {
            throw grid.line(0).error(parameter.name() + " has a header but no values");
        }
        IntPredicate holdsText = place -> place < first.size() - 1
                && rows.stream()
                        .skip(top)
                        .anyMatch(row -> !TableLayout.isNumber(row.get(place)) && !Cells.isMissing(row.get(place)));
        int skipped = first.get(0).isEmpty() && holdsText.test(1) && !holdsText.test(0) ? 1 : 0;
        boolean labelled = holdsText.test(skipped)
                || first.get(0).isEmpty()
                || (first.size() > 1
                        && headed
                        && (list ? rows.size() > 2 : first.get(0).matches("(?i)age|group|label|name|.*[ _]group")));
        Object value;
        if (list ? labelled : holdsText.test(skipped + 1)) {
            List<GroupLabels> by = IntStream.range(skipped, skipped + (list ? 1 : 2))
                    .mapToObj(place -> group(
                            rows.stream()
                                    .skip(top)
                                    .map(row -> row.get(place))
                                    .distinct()
                                    .toList(),
                            grid,
                            parameter))
                    .toList();
            value = TableLayout.read(grid, new TableShape(parameter.name(), false, by, null), column);
        } else {
            double[][] matrix = wide(grid, parameter, new Corner(top, labelled ? skipped + 1 : 0));
            if (list && matrix.length > 1 && matrix[0].length > 1) {
                throw grid.line(0)
                        .error(parameter.name()
                                + " is a list, so its file needs one row or one column of numbers, or a header");
            }
            value = list ? Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray() : matrix;
        }
        requireAllowed(grid, parameter, value, top);
        return value;
    }

    private double[][] wide(Grid grid, Parameter parameter, Corner corner) {
        List<List<String>> rows = grid.rows();
        int[] down = order(
                rows.stream()
                        .skip(corner.row())
                        .map(row -> corner.column() == 0 ? "" : row.get(corner.column() - 1))
                        .toList(),
                grid,
                parameter,
                i -> grid.line(corner.row() + i));
        int[] across = order(
                rows.get(0).stream()
                        .skip(corner.column())
                        .map(text -> corner.row() == 0 ? "" : text)
                        .toList(),
                grid,
                parameter,
                i -> grid.line(0));
        // The rows of a square matrix with only a header follow that header.
        int[] rowPlaces = corner.column() == 0
                        && down.length == across.length
                        && Arrays.equals(down, IntStream.range(0, down.length).toArray())
                        && known.stream()
                                .noneMatch(group -> group.size() == down.length
                                        && rows.get(0).stream().anyMatch(text -> group.find(text) < 0))
                ? across
                : down;
        double[][] matrix = new double[down.length][across.length];
        for (int i = 0; i < down.length; i++) {
            for (int j = 0; j < across.length; j++) {
                matrix[rowPlaces[i]][across[j]] = grid.number(corner.row() + i, corner.column() + j, parameter.name());
            }
        }
        grid.requireUnambiguous();
        return matrix;
    }

    /** The place of each of a side's labels. Those that R or pandas made up stay where they are. */
    private int[] order(List<String> texts, Grid grid, Parameter parameter, IntFunction<Location> lines) {
        return texts.size() == 1 || TableLayout.areUnnamed(texts)
                ? IntStream.range(0, texts.size()).toArray()
                : group(texts, grid, parameter).eachOnce(texts, lines, parameter.name());
    }

    private GroupLabels group(List<String> labels, Grid grid, Parameter parameter) {
        GroupLabels own = new GroupLabels("group", labels.stream().distinct().toList());
        for (int k = 0; k < known.size(); k++) {
            GroupLabels earlier = known.get(k);
            long shared =
                    labels.stream().filter(label -> earlier.find(label) >= 0).count();
            if (shared == labels.size() && shared >= earlier.size()) {
                return earlier;
            }
            // The earlier file may be the one whose labels R has respelt.
            if (own.size() == earlier.size() && earlier.all().stream().allMatch(label -> own.find(label) >= 0)) {
                known.set(
                        k,
                        new GroupLabels(
                                "group",
                                earlier.all().stream()
                                        .map(label -> own.all().get(own.find(label)))
                                        .toList()));
                return known.get(k);
            }
            if (shared > 0 && own.size() == earlier.size()) {
                throw grid.line(0)
                        .error("in " + parameter.name() + ", "
                                + earlier.unknown(labels.stream()
                                        .filter(label -> earlier.find(label) < 0)
                                        .findFirst()
                                        .orElse("")));
            }
        }
        known.add(own);
        return own;
    }

    private static void requireAllowed(Grid grid, Parameter parameter, Object value, int top) {
        parameter.problem(value).ifPresent(problem -> {
            int row = IntStream.range(top, grid.rows().size())
                    .filter(i -> IntStream.range(0, grid.rows().get(i).size())
                            .anyMatch(
                                    j -> TableLayout.isNumber(grid.rows().get(i).get(j))
                                            && !parameter.accepts(grid.number(i, j, parameter.name()))))
                    .findFirst()
                    .orElse(0);
            throw grid.line(row).error(problem);
        });
    }
}
