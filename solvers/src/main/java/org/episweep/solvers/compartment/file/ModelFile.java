package org.episweep.solvers.compartment.file;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.Readout;
import org.episweep.solvers.formula.Dependencies;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Spellings;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.FormulaDates;
import org.jspecify.annotations.Nullable;

/** The groups and parameters of a model file, which are the same in every variant of the model. */
public final class ModelFile {
    private static final int MAX_PARAMETERS = 3_000;
    private static final List<String> KEYS = List.of(
            "compartments",
            "infected",
            "period",
            "parameters",
            "define",
            "flows",
            "initial",
            "disease_free",
            "groups",
            "start",
            "start_date",
            SettleSection.KEY,
            "events",
            "switches",
            NoiseReader.KEY,
            "series",
            "outputs");

    /**
     * Formulas from outside the model that are to be evaluated along its runs.
     *
     * @param extraNames the numbers that the formulas read and the model does not have
     * @param keepsOutputs whether the model keeps its own series and outputs, which a likelihood alone does not need
     */
    public record Readouts(List<Readout> formulas, List<String> extraNames, boolean keepsOutputs)
            implements Serializable {}

    final Node.Mapping document;
    private final Groups groups;
    private final @Nullable LocalDate startDate;
    private final Node.Mapping parameterSection;

    /** The defaults of the parameters that are single numbers. */
    private final Map<String, Formula> defaults = new LinkedHashMap<>();

    /** For each parameter, the names that its default reads. */
    private final Map<String, Set<String>> reads = new LinkedHashMap<>();

    private final List<String> numbers = new ArrayList<>();
    private final List<TableParameter> tables = new ArrayList<>();

    /**
     * The tables, and the numbers whose defaults the model computes. A sweep cannot compute a default that reads a table, or one that
     * must follow a parameter to its value under {@code settle}.
     */
    private final Set<String> computedByModel = new HashSet<>();

    private final @Nullable Readouts readouts;

    public ModelFile(Node node) {

        Node.Mapping written = node.asMapping("a model").allowing(KEYS);
        readouts = null;
        startDate = startDate(written);
        document = (Node.Mapping) FormulaDates.asDays(FormulaDates.withCalls(written, Set.of()), startDate);
        groups = new Groups(document);
        parameterSection = Sections.of(document, "parameters", MAX_PARAMETERS);
        parameterSection.entries().forEach((name, value) -> {
            List<Formula> formulas = new ArrayList<>();
            if (value instanceof Node.Mapping table && table.find("by").isPresent()) {
                tables.add(TableParameter.read(name, table, groups, startDate));
                formulas.addAll(tables.get(tables.size() - 1).formulas().values());
                computedByModel.add(name);
            } else {
                numbers.add(name);
                if (!value.isNull()) {
                    formulas.add(readDefault(name, value));
                    defaults.put(name, formulas.get(0));
                }
            }
            formulas.forEach(formula -> requireReadable(name, formula, value));
            reads.put(
                    name,
                    formulas.stream()
                            .flatMap(formula -> formula.names().stream())
                            .collect(Collectors.toCollection(LinkedHashSet::new)));
        });
        Set<String> changedBySettle = settleEntries().keySet();
        for (String name : Dependencies.inOrder(reads, parameterSection::locationOf)) {
            if (reads.getOrDefault(name, Set.of()).stream()
                            .anyMatch(read -> computedByModel.contains(read) || changedBySettle.contains(read))
                    || Optional.ofNullable(defaults.get(name))
                            .flatMap(Formula::modelFunction)
                            .isPresent()) {
                computedByModel.add(name);
            }
        }
    }

    private ModelFile(ModelFile original, Readouts readouts) {
        this.readouts = readouts;
        document = original.document;
        groups = original.groups;
        startDate = original.startDate;
        parameterSection = original.parameterSection;
        defaults.putAll(original.defaults);
        reads.putAll(original.reads);
        tables.addAll(original.tables);
        computedByModel.addAll(original.computedByModel);
        numbers.addAll(original.numbers);
        numbers.addAll(readouts.extraNames());
    }

    static @Nullable LocalDate startDate(Node.Mapping file) {
        return file.find("start_date")
                .map(date -> Dates.one(date.asText("start_date"), date.location()))
                .orElse(null);
    }

    public Groups groups() {
        return groups;
    }

    public Optional<LocalDate> startDate() {
        return Optional.ofNullable(startDate);
    }

    public Location location() {
        return document.location();
    }

    /**
     * The names of the parameters that are single numbers. Their values come first in a point's array, in this order.
     */
    public List<String> numbers() {
        return numbers;
    }

    public List<TableParameter> tables() {
        return tables;
    }

    /**
     * Describes the parameters, in the file's order. A table, or a number whose default the model computes, is optional and has
     * no default, since null stands for the model's own value.
     *
     * @param names gives each parameter's name outside the model
     */
    public List<Parameter> parameters(UnaryOperator<String> names) {
        Domain any = Domain.FINITE.orInfinite();
        return parameterSection.entries().keySet().stream()
                .map(name -> {
                    Optional<TableParameter> table = tables.stream()
                            .filter(each -> each.name().equals(name))
                            .findFirst();
                    if (table.isPresent()) {
                        Parameter whole = new Parameter(
                                names.apply(name),
                                table.get().shape().isList() ? ValueType.LIST : ValueType.MATRIX,
                                "",
                                "A table of the model; null where the model's own is used.",
                                any,
                                null,
                                false);
                        return table.get().value() == null ? whole : whole.asOptional();
                    }
                    Parameter number = Parameter.number(names.apply(name), any, "", "A parameter of the model.");
                    Formula written = defaults.get(name);
                    return written == null
                            ? number
                            : computedByModel.contains(name)
                                    ? number.asOptional()
                                    : number.withDefault(
                                            text(name, written.replacing(read -> new Formula.Name(names.apply(read)))));
                })
                .toList();
    }

    /** A copy of this model that reports the read-outs. Their extra names follow the model's own {@link #numbers}. */
    public ModelFile withReadouts(Readouts wanted) {
        return new ModelFile(this, wanted);
    }

    /** The read-outs that this model reports, or null if it reports its own series and outputs. */
    @Nullable
    Readouts readouts() {
        return readouts;
    }

    /** The numbers that only the read-outs use. */
    List<String> extraNumbers() {
        return readouts == null ? List.of() : readouts.extraNames();
    }

    /** The names that a parameter's default reads. */
    Set<String> reads(String name) {
        return reads.getOrDefault(name, Set.of());
    }

    /** Whether the model has the key {@code settle}. */
    public boolean settles() {
        return document.find(SettleSection.KEY).isPresent();
    }

    /** The parameters that {@code settle} lists, each with its formula. */
    Map<String, Node> settleEntries() {
        return SettleSection.entries(document, parameterSection.entries().keySet());
    }

    /** Whether a parameter is a table, or has a default that the model computes. */
    boolean isComputedByModel(String name) {
        return computedByModel.contains(name);
    }

    Node.Mapping parameterSection() {
        return parameterSection;
    }

    /** The text of a default: as the file wrote it, unless a name in it has been replaced. */
    private String text(String name, Formula formula) {
        Node written = parameterSection.require(name, "parameters");
        return Formula.parse(written, name).equals(formula) ? written.asText(name) : formula.toString();
    }

    private Formula readDefault(String name, Node value) {
        if (value instanceof Node.Sequence && !groups.all().isEmpty()) {
            throw value.error("the default of " + Words.cut(name) + " is a list; say what it varies by, as in {by: "
                    + groups.all().names().get(0) + ", values: [...]}");
        }
        if (value instanceof Node.Mapping table
                && (table.find("values").isPresent() || table.find("file").isPresent())) {
            throw value.error("the table " + Words.cut(name) + " needs \"by\", to say which groups it varies by");
        }
        return Formula.parse(value, "the default of " + name).withTruths(parameterSection.entries()::containsKey);
    }

    /** Refuses a default that reads anything but parameters and groups, or that varies with time. */
    private void requireReadable(String name, Formula formula, Node value) {
        for (String read : formula.names()) {
            if (parameterSection.entries().containsKey(read)
                    || groups.find(read).isPresent()
                    || Spellings.truth(read).isPresent()) {
                continue;
            }
            boolean other = read.equals(Formula.TIME)
                    || Stream.of("define", "compartments")
                            .flatMap(key -> document.find(key).stream())
                            .anyMatch(part -> part instanceof Node.Mapping mapping
                                    ? mapping.entries().containsKey(read)
                                    : Sections.oneOrMore(part).stream()
                                            .anyMatch(item -> item instanceof Node.Scalar scalar
                                                    && scalar.text().equals(read)));
            throw value.error(
                    other
                            ? "a default may read only other parameters, and " + Words.quote(read)
                                    + " is not one; move " + Words.cut(name) + " under \"define\""
                            : Spellings.unknownName(
                                    read, parameterSection.entries().keySet()));
        }
        formula.visit(part -> {
            if (part instanceof Formula.Seasonal) {
                throw value.error("a parameter cannot vary with time; move " + Words.cut(name)
                        + " under \"define\", or make it a table by time");
            }
        });
    }
}
