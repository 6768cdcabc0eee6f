package org.episweep.jobs.analysis;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Node;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * A column of the results, or a formula over such columns, as a command-line option gives it.
 *
 * @param text as it was written
 * @param columns SQL for the column that each name reads; a name that the command gives values itself has none
 */
public record StoredFormula(String text, Formula formula, Map<String, String> columns) implements Serializable {
    /** A table whose columns may be read, with its alias in the query. */
    public record Source(String alias, Table table) {}

    /** The tables of a query that joins a detail table {@code d} to {@code points p}, or that reads {@code points p} alone. */
    public static List<Source> sourcesOf(Manifest manifest, Table table) {
        Table points = manifest.tables().get(0);
        return table.equals(points)
                ? List.of(new Source("p", points))
                : List.of(new Source("d", table), new Source("p", points));
    }

    /** Reads options that each hold one formula, or several with commas between them. */
    static List<StoredFormula> listOf(List<String> texts, String option, List<Source> sources) {
        return texts.stream()
                .flatMap(
                        text -> find(text, sources).isPresent() ? Stream.of(text) : splitOutsideBrackets(text).stream())
                .distinct()
                .map(text -> of(text, option, sources, Set.of()))
                .toList();
    }

    /**
     * Reads one formula. A column's whole name stands for that column, whatever characters it has.
     *
     * @param given the names that are not columns, but have values all the same
     */
    public static StoredFormula of(String text, String option, List<Source> sources, Set<String> given) {
        Location at = Location.of(option);
        Formula formula = find(text, sources).isPresent()
                ? new Formula.Name(text)
                : ScalarReader.formula(new Node.Scalar(text, false, at), "it")
                        .withTruths(name ->
                                given.contains(name) || find(name, sources).isPresent());
        List<String> known = sources.stream()
                .flatMap(source -> source.table().columns().stream())
                .filter(column -> column.type().isNumeric())
                .map(Column::name)
                .distinct()
                .toList();
        Map<String, String> columns = new LinkedHashMap<>();
        formula.names().stream()
                .filter(name -> !given.contains(name))
                .forEach(name -> columns.put(
                        name,
                        find(name, sources).orElseThrow(() -> at.error(Words.unknown("numeric column", name, known)))));
        if (columns.isEmpty()) {
            throw at.error(Words.quote(text) + " reads no column of the results; choose from " + Words.list(known));
        }
        return new StoredFormula(
                formula instanceof Formula.Name name
                        ? find(name.name(), sources, (source, column) -> column.name())
                                .orElse(text)
                        : text,
                formula,
                columns);
    }

    /** SQL for an array of the columns' values, in the order in which {@link #bind} expects them. Null becomes NaN. */
    public String argumentsSql() {
        return columns.values().stream()
                .map(column -> "coalesce(CAST(" + column + " AS DOUBLE), double('nan'))")
                .collect(Collectors.joining(", ", "array(", ")"));
    }

    /** The formula as a function of the columns' values, followed by the value of any given name. */
    public BoundFormula bind() {
        List<String> names = List.copyOf(columns.keySet());
        return formula.bind(name -> names.contains(name) ? names.indexOf(name) : names.size());
    }

    /** SQL for the formula's value, which is null where it is undefined. It follows a sweep's rules of arithmetic, and not SQL's. */
    String sql(ResultViews views) {
        if (formula instanceof Formula.Name name) {
            return "CAST(" + columns.get(name.name()) + " AS DOUBLE)";
        }
        return views.defineFunction(new Evaluation(this), DataTypes.DoubleType) + "(" + argumentsSql() + ")";
    }

    /** The SQL function behind {@link #sql}. */
    private static final class Evaluation implements UDF1<Object, @Nullable Double> {
        private static final long serialVersionUID = 1;

        private final StoredFormula formula;
        private transient @Nullable BoundFormula bound;

        Evaluation(StoredFormula formula) {
            this.formula = formula;
        }

        @Override
        public @Nullable Double call(Object arguments) {
            bound = bound != null ? bound : formula.bind();
            return Report.cell(bound.at(SparkTypes.numbers(arguments, 0)));
        }
    }

    private static Optional<String> find(String name, List<Source> sources) {
        return find(name, sources, (source, column) -> source.alias() + "." + SparkTypes.quoted(column.name()));
    }

    /** Describes the numeric column of exactly this name, or else one whose name differs only in case. */
    private static Optional<String> find(
            String name, List<Source> sources, BiFunction<Source, Column, String> describe) {
        return Stream.<Predicate<String>>of(name::equals, name::equalsIgnoreCase)
                .flatMap(matches -> sources.stream()
                        .flatMap(source -> source.table().columns().stream()
                                .filter(column -> column.type().isNumeric() && matches.test(column.name()))
                                .map(column -> describe.apply(source, column))))
                .findFirst();
    }

    private static List<String> splitOutsideBrackets(String text) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        int depth = 0;
        for (int i = 0; i <= text.length(); i++) {
            char c = i < text.length() ? text.charAt(i) : ',';
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == ',' && (depth == 0 || i == text.length())) {
                parts.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        return parts;
    }
}
