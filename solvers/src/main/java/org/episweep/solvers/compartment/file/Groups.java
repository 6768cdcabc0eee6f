package org.episweep.solvers.compartment.file;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.CellName;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.tables.GroupLabels;

/** The groups by which a model splits its population, such as age, each with its labels. */
public final class Groups {
    public static final int MAX_CELLS = 100_000;
    private static final int MAX_GROUPS = 8;

    private final Map<String, Axis> axes = new LinkedHashMap<>();
    private final Map<String, GroupLabels> labels = new HashMap<>();

    Groups(Node.Mapping file) {
        Sections.of(file, "groups", MAX_GROUPS).entries().forEach((name, value) -> {
            if (value instanceof Node.Mapping mapping && mapping.find("file").isPresent()) {
                throw Sections.unreadFileError(value);
            }
            Set<String> all = new LinkedHashSet<>();
            for (Node item : Sections.listOrQuoted(value, "the group " + name)) {
                String label = item.asText("a label");
                if (!all.add(label)) {
                    throw item.error(name + " has the label " + Words.quote(label) + " twice; keep one");
                }
            }
            if (all.isEmpty() || all.size() > MAX_CELLS) {
                throw value.error(name + " has " + Words.count(all.size(), "label") + "; it must have from 1 to "
                        + Words.count(MAX_CELLS));
            }
            axes.put(name, new Axis(name, all.size(), axes.size()));
            labels.put(name, new GroupLabels(name, List.copyOf(all)));
        });
    }

    public Axes all() {
        return new Axes(List.copyOf(axes.values()));
    }

    public Optional<Axis> find(String name) {
        return Optional.ofNullable(axes.get(name));
    }

    public GroupLabels labels(Axis axis) {
        return Objects.requireNonNull(labels.get(axis.name()));
    }

    /** The name of one element of an array by groups, such as {@code S.child.none}. */
    public String cell(String name, Axes of, int element) {
        return name
                + of.all().stream()
                        .filter(all()::has)
                        .map(axis -> "." + labels(axis).all().get(of.position(element, axis)))
                        .collect(Collectors.joining());
    }

    /** The element of an array by these groups that a cell's labels pick. Labels that do not fit are refused at the line. */
    public int elementOf(CellName cell, Axes of, Location line) {
        if (cell.labels().size() != of.all().size()) {
            throw line.error(Words.cut(cell.toString()) + " has "
                    + Words.count(cell.labels().size(), "label") + ", but " + cell.value()
                    + (of.isEmpty()
                            ? " is a single number"
                            : " needs one for each of " + Words.list(of.names()) + ", in that order"));
        }
        int element = 0;
        for (int i = 0; i < cell.labels().size(); i++) {
            GroupLabels group = labels(of.all().get(i));
            int place = group.exactly(cell.labels().get(i));
            if (place < 0) {
                throw line.error("in " + Words.cut(cell.toString()) + ", "
                        + group.unknown(cell.labels().get(i)) + " (put a label with signs or spaces in quotes)");
            }
            element = element * group.size() + place;
        }
        return element;
    }

    /** The place of each of a group's labels in another group. Groups that do not have the same labels are refused. */
    int[] matchLabels(Axis group, Axis other, Location line) {
        for (List<Axis> pair : List.of(List.of(group, other), List.of(other, group))) {
            for (String label : labels(pair.get(0)).all()) {
                if (labels(pair.get(1)).exactly(label) < 0) {
                    throw line.error(pair.get(0).name() + " has the label " + Words.quote(label) + " and "
                            + pair.get(1).name() + " does not; to compare two groups, give them the same labels");
                }
            }
        }
        return labels(group).all().stream().mapToInt(labels(other)::exactly).toArray();
    }

    /** The group with this name. An unknown name is refused at the given line. */
    Axis named(String name, Location line) {
        return find(name)
                .orElseThrow(() -> line.error(
                        axes.isEmpty()
                                ? Words.quote(name) + " is not a group; list its labels under \"groups\""
                                : Words.unknown("group", name, axes.keySet())));
    }
}
