package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Groups;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.tables.GroupLabels;
import org.jspecify.annotations.Nullable;

/**
 * Lays out a model's compartments and series as tidy rows, with a text column for each group.
 *
 * <p>A wide table has a column for each compartment and series, and a tall one has a row for each cell. A value that
 * does not vary by some group is written only on a row where that group is null, so that a sum never counts it twice.
 */
final class Tidy {
    /** The column of a tall table that names each row's compartment or series. */
    static final Column COMPARTMENT_NAME = Column.text("compartment", "The compartment's name.");

    /** The layout for a solver that has no model yet. */
    static final Tidy NONE = new Tidy(List.of(), List.of());

    /** What a column of values stands for. */
    private enum Kind {
        COMPARTMENT("compartment"),
        SERIES("series"),
        OUTPUT("output");

        /** What a note calls such a column, if its name clashes with another. */
        private final String noun;

        Kind(String noun) {
            this.noun = noun;
        }
    }

    /** A compartment or a series. Its cells begin at index {@code first} of an array of counts. */
    private record NamedTerm(Kind kind, String name, Axes groups, int first) {
        Column column(ColumnNames names) {
            String unique = names.claim(name, kind.noun);
            return switch (kind) {
                case COMPARTMENT -> Column.number(unique, "people", "The number in " + name + ".");
                case OUTPUT -> Column.number(unique, "", "An output of the model.");
                case SERIES -> Column.number(unique, "", "A series of the model.");
            };
        }
    }

    /**
     * The rows of a wide table for the values that vary by exactly these groups.
     *
     * @param firsts for each compartment and series, where its cells begin, or -1 if it varies by other groups
     * @param labels for each row, its label in each of the model's groups
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record KindOfRow(
            Axes groups, int[] firsts, @Nullable String[][] labels) {}

    private final List<GroupLabels> labels;
    private final List<Axis> groups;
    private final List<NamedTerm> shown;

    private final List<KindOfRow> kindsOfRow;

    private Tidy(List<Map.Entry<Axis, GroupLabels>> groups, List<NamedTerm> shown) {
        this.groups = groups.stream().map(Map.Entry::getKey).toList();
        labels = groups.stream().map(Map.Entry::getValue).toList();
        this.shown = shown;

        kindsOfRow = shown.stream()
                .map(NamedTerm::groups)
                .distinct()
                .map(kind -> new KindOfRow(
                        kind,
                        shown.stream()
                                .mapToInt(each -> each.groups().equals(kind) ? each.first() : -1)
                                .toArray(),
                        IntStream.range(0, kind.size())
                                .mapToObj(element -> labelsOf(kind, element))
                                .toArray(String[][]::new)))
                .toList();
    }

    static Tidy of(Model model) {
        List<NamedTerm> shown = new ArrayList<>();
        int first = 0;
        for (StateBlock stock : model.declared().compartments()) {
            shown.add(new NamedTerm(Kind.COMPARTMENT, stock.name(), stock.groups(), first));
            first += stock.groups().size();
        }
        for (Declarations.NamedTerm series : model.declared().reporting().series()) {
            shown.add(new NamedTerm(Kind.SERIES, series.name(), series.term().axes(), first));
            first += series.term().axes().size();
        }
        return of(model.file().groups(), shown);
    }

    /** The layout of the outputs that vary by groups, for an array that holds every output. */
    static Tidy ofOutputs(Model model) {
        List<NamedTerm> shown = new ArrayList<>();
        int first = 0;
        for (Declarations.NamedTerm output : model.declared().reporting().outputs()) {
            if (!output.term().axes().isEmpty()) {
                shown.add(
                        new NamedTerm(Kind.OUTPUT, output.name(), output.term().axes(), first));
            }
            first += output.term().axes().size();
        }
        return of(model.file().groups(), shown);
    }

    private static Tidy of(Groups groups, List<NamedTerm> shown) {
        return new Tidy(
                groups.all().all().stream()
                        .map(axis -> Map.entry(axis, groups.labels(axis)))
                        .toList(),
                shown);
    }

    /** Returns the name of each entry of an array of counts, such as {@code I.child}. */
    static List<String> cells(Model model) {
        return of(model).shown.stream()
                .flatMap(each -> IntStream.range(0, each.groups().size())
                        .mapToObj(element -> model.file().groups().cell(each.name(), each.groups(), element)))
                .toList();
    }

    /**
     * Describes a wide table: the given columns, then one for each group, and then one for each compartment and series.
     */
    Table wide(String name, String meaning, Consumer<String> notes, Column... first) {
        List<Column> columns = new ArrayList<>(List.of(first));
        ColumnNames names = new ColumnNames(
                Stream.concat(Stream.of(PointsTable.POINT_ID), columns.stream()).map(Column::name),
                Stream.concat(
                        shown.stream().map(NamedTerm::name), groups.stream().map(Axis::name)),
                notes);
        columns.addAll(groupColumns(names));
        shown.forEach(each -> columns.add(each.column(names)));
        return new Table(
                name,
                meaning
                        + (shown.stream().anyMatch(each -> each.kind() == Kind.OUTPUT)
                                ? ""
                                : " Columns follow for each group, compartment and series."),
                columns,
                true);
    }

    /** Describes a tall table, by adding a column for each group after {@link #COMPARTMENT_NAME}. */
    Table tall(Table plain, Consumer<String> notes) {
        List<Column> columns = new ArrayList<>(plain.columns());
        ColumnNames names = new ColumnNames(
                Stream.concat(Stream.of(PointsTable.POINT_ID), columns.stream()).map(Column::name),
                groups.stream().map(Axis::name),
                notes);
        columns.addAll(columns.indexOf(COMPARTMENT_NAME) + 1, groupColumns(names));
        return new Table(plain.name(), plain.meaning(), columns, plain.onByDefault());
    }

    /** The number of rows that a wide table has for each time. */
    double rows() {
        return kindsOfRow.stream().mapToDouble(kind -> kind.groups().count()).sum();
    }

    /** The length of an array of counts. */
    int cells() {
        return shown.stream().mapToInt(each -> each.groups().size()).sum();
    }

    /** Writes a wide table's rows for one array of counts. Each row starts with the keys, such as the time. */
    void write(DetailRows rows, double[] counts, double... keys) {
        for (KindOfRow kind : kindsOfRow) {
            for (int element = 0; element < kind.labels().length; element++) {
                for (double key : keys) {
                    rows.add(key);
                }
                addLabels(rows, kind.labels()[element]);
                for (int first : kind.firsts()) {
                    rows.addOrNull(first < 0 ? Double.NaN : counts[first + element]);
                }
            }
        }
    }

    /** Adds a cell's name and labels to a row of a tall table. */
    DetailRows addCell(DetailRows rows, int cell) {
        NamedTerm owner = shown.stream()
                .filter(each -> cell < each.first() + each.groups().size())
                .findFirst()
                .orElseThrow();
        addLabels(rows.add(owner.name()), labelsOf(owner.groups(), cell - owner.first()));
        return rows;
    }

    /** Refuses a point whose table would be too long, before any work, and says what to change. */
    static void expect(DetailRows rows, double count, String remedy) {
        try {
            rows.expect(count);
        } catch (SolveFailedException tooMany) {
            throw new SolveFailedException(String.valueOf(tooMany.getMessage()).replace("ask for fewer", remedy));
        }
    }

    /** Returns a text column for each group, claiming a name for each. */
    private List<Column> groupColumns(ColumnNames names) {
        return groups.stream()
                .map(group -> Column.text(
                        names.claim(group.name(), "group"), "The label; null for a value that does not vary by it."))
                .toList();
    }

    /** One element's label in each of the model's groups, or null for a group that it does not vary by. */
    private @Nullable String[] labelsOf(Axes kind, int element) {
        @Nullable String[] found = new String[groups.size()];
        for (int i = 0; i < found.length; i++) {
            found[i] = kind.has(groups.get(i)) ? labels.get(i).all().get(kind.position(element, groups.get(i))) : null;
        }
        return found;
    }

    private static void addLabels(DetailRows rows, @Nullable String[] labels) {
        for (String label : labels) {
            if (label != null) {
                rows.add(label);
            } else {
                rows.addNull();
            }
        }
    }
}
