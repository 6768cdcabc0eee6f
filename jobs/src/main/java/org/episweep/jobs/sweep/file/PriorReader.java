package org.episweep.jobs.sweep.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.episweep.jobs.sweep.file.PosteriorRequest.TableOfUnknowns;
import org.episweep.jobs.sweep.file.PosteriorRequest.UnknownPrior;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.tables.GroupLabels;
import org.episweep.solvers.tables.TableShape;

/** Reads the entries under {@code priors}. A prior with {@code by} becomes one unknown for each label. */
final class PriorReader {
    static final String BY = "by";

    private final Node.Mapping entries;
    private final SolverSet solvers;
    private final SolverDescriptor solver;
    private final ReadingContext notation;
    private final List<UnknownPrior> priors = new ArrayList<>();
    private final List<TableOfUnknowns> tables = new ArrayList<>();

    PriorReader(Node.Mapping entries, SolverSet solvers, SolverDescriptor solver, ReadingContext notation) {
        this.entries = entries;
        this.solvers = solvers;
        this.solver = solver;
        this.notation = notation;
        entries.entries().forEach((name, node) -> {
            if (!(node instanceof Node.Mapping prior)
                    || prior.find("distribution").isEmpty()) {
                throw node.mismatch(
                        "the prior of " + name, "a distribution, such as {distribution: uniform, min: 0, max: 1}");
            }
            if (prior.find(BY).isPresent()) {
                readTable(name, prior);
            } else {
                readNumber(name, prior);
            }
        });
    }

    List<UnknownPrior> priors() {
        return List.copyOf(priors);
    }

    List<TableOfUnknowns> tables() {
        return List.copyOf(tables);
    }

    private void readNumber(String name, Node.Mapping written) {
        Location at = entries.locationOf(name);
        Parameter parameter = solver.parameter(name).orElse(null);
        if (parameter != null && parameter.type() != ValueType.NUMBER) {
            throw at.error(name + " is " + parameter.rule() + ", so it cannot have this prior; " + adviceOn(parameter));
        }
        priors.add(new UnknownPrior(name, distribution(name, written), at));
    }

    private String adviceOn(Parameter parameter) {
        Optional<TableShape> shape = solvers.shape(parameter.name()).filter(table -> !table.curve());
        if (shape.isPresent()) {
            return "add \"by: " + groupsOf(shape.get()) + "\" to give each label an unknown";
        }
        return parameter.type() == ValueType.COUNT || parameter.type() == ValueType.TEXT
                ? "make it an axis of the sweep, and compare the points by their log_evidence"
                : "give priors to other names, and write " + parameter.name() + " under parameters as a list of those";
    }

    private void readTable(String name, Node.Mapping written) {
        Location at = entries.locationOf(name);
        TableShape shape = solvers.shape(name)
                .filter(table -> !table.curve())
                .orElseThrow(() -> written.locationOf(BY)
                        .error("by sets a model's table, and " + Words.cut(name)
                                + " is not a table by groups; declare it in the model, as in " + Words.cut(name)
                                + ": {by: "
                                + Words.cut(written.require(BY, name).asOneOrMore().stream()
                                        .map(group -> group.asText(BY))
                                        .findFirst()
                                        .orElse("GROUP"))
                                + "}, where that is one of its groups"));
        Node by = written.require(BY, name);
        List<String> groups =
                by.asOneOrMore().stream().map(group -> group.asText(BY)).toList();
        if (!groups.equals(shape.by().stream().map(GroupLabels::group).toList())) {
            throw by.error("the model's " + name + " is by " + groupsOf(shape) + "; write that after by");
        }
        ValueSource.FromDistribution shared = distribution(name, written.without(BY));
        List<String> items = PosteriorRequest.unknownsOfTable(name, shape);
        for (String item : items) {
            String suffix = item.substring(name.length());
            // An argument that is another prior by the same groups means that prior's unknown for this label.
            List<Formula> arguments = shared.formulas().stream()
                    .map(argument -> argument.replacing(
                            other -> new Formula.Name(isPriorBy(other, shape) ? other + suffix : other)))
                    .toList();
            priors.add(new UnknownPrior(item, new ValueSource.FromDistribution(shared.distribution(), arguments), at));
        }
        tables.add(new TableOfUnknowns(name, WrittenValue.table(shape, items), at));
    }

    private boolean isPriorBy(String name, TableShape shape) {
        return entries.entries().containsKey(name)
                && solvers.shape(name)
                        .filter(other -> groupsOf(other).equals(groupsOf(shape)))
                        .isPresent();
    }

    /** Reads a continuous distribution, and refuses one that lies wholly outside the parameter's domain. */
    private ValueSource.FromDistribution distribution(String name, Node.Mapping written) {
        ValueSource.FromDistribution prior = ValueSourceReader.continuous(written, "a prior", notation::formula);
        WrittenValue.Items arguments = new WrittenValue.Items(prior.formulas());
        Parameter parameter = solver.parameter(name).orElse(null);
        if (parameter != null && arguments.isConstant()) {
            Distribution distribution = prior.distribution().with((double[]) arguments.constant());
            if (distribution.cumulativeProbability(parameter.domain().max())
                    <= distribution.cumulativeProbability(parameter.domain().min())) {
                throw written.error(name + " must be " + parameter.rule()
                        + ", and this prior gives such values no chance; change the prior so that it covers them");
            }
        }
        return prior;
    }

    private static String groupsOf(TableShape shape) {
        List<String> groups = shape.by().stream().map(GroupLabels::group).toList();
        return groups.size() == 1 ? groups.get(0) : groups.toString();
    }
}
