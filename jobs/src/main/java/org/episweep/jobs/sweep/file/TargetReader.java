package org.episweep.jobs.sweep.file;

import java.util.List;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.likelihood.Target;

/** Reads the {@code targets} key of a sweep. */
final class TargetReader {
    private TargetReader() {}

    static List<Target> read(Node node, ReadingContext notation) {
        Node.Mapping targets = node.asMapping("targets");
        if (targets.entries().isEmpty()) {
            throw targets.error("targets is empty; give a formula and its range, as in {infections: [59000, 60000]}");
        }
        return targets.entries().entrySet().stream()
                .map(entry -> read(entry.getKey(), entry.getValue(), targets.locationOf(entry.getKey()), notation))
                .toList();
    }

    private static Target read(String name, Node node, Location at, ReadingContext notation) {
        Formula value = notation.formula(new Node.Scalar(name, false, at), "a target");
        if (value.names().isEmpty()) {
            throw at.error("the target " + Words.cut(name)
                    + " reads no output and no parameter; name one, as in {infections: [59000, 60000]}");
        }
        if (node instanceof Node.Mapping mapping && mapping.find("distribution").isPresent()) {
            ValueSource.FromDistribution written = ValueSourceReader.continuous(mapping, "a target", notation::formula);
            return new Target(name, value, written.distribution(), written.formulas(), at);
        }
        if (!(node instanceof Node.Sequence range) || range.items().size() != 2) {
            throw node.mismatch(
                    "the target " + name,
                    "a range, such as [59000, 60000], or a distribution, such as {distribution: normal, mean: 60, sd: 3}");
        }
        WrittenValue.Items ends = new WrittenValue.Items(range.items().stream()
                .map(end -> notation.formula(end, "an end of the range"))
                .toList());
        if (ends.isConstant() && ends.constant() instanceof double[] numbers && !(numbers[0] <= numbers[1])) {
            throw node.error(Target.rangeProblem(numbers));
        }
        return new Target(name, value, null, ends.formulas(), at);
    }
}
