package org.episweep.jobs.sweep.design;

import java.util.ArrayList;
import java.util.List;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Node;
import org.episweep.schemas.Table;

/**
 * How a sweep differs from the one that made a results folder.
 *
 * @param inSweep what the user has changed, by the names of the fingerprint's parts
 * @param inSolver whether the solver has another version, or other parameters, columns or default tables
 * @param sameRows whether the sweep still gives every stored column, with the same values
 */
public record SweepDifferences(List<String> inSweep, boolean inSolver, boolean sameRows) {
    /** The release whose {@code where} made no allowance for rounding. */
    private static final String WHERE_WITHOUT_TOLERANCE = "1.0.0";

    /** Compares a sweep with the manifest of a results folder. */
    public static SweepDifferences since(Manifest stored, Sweep sweep) {
        Fingerprint now = sweep.fingerprint();
        List<String> inSweep = new ArrayList<>();
        boolean inSolver = false;
        boolean sameRows = stored.tables().stream()
                .allMatch(table -> sweep.tables().stream().anyMatch(current -> containsTable(current, table)));
        for (String part : now.changesFrom(stored.fingerprint())) {
            if (isWritten(part, stored.sweep())
                    || isWritten(part, sweep.document())
                    || (part.equals(CanonicalForm.COLUMNS) && isReordered(stored, sweep))) {
                inSweep.add(part);
            } else {
                inSolver = true;
                boolean gained = !stored.fingerprint().parts().containsKey(part);
                sameRows &= gained || part.equals(CanonicalForm.COLUMNS) || part.equals(CanonicalForm.DETAILS);
            }
        }
        if (inSweep.isEmpty()
                && stored.programVersion().equals(WHERE_WITHOUT_TOLERANCE)
                && WhereFilter.dependsOnRounding(sweep)) {
            return new SweepDifferences(inSweep, true, false);
        }
        if (inSweep.size() > 1) {
            inSweep.remove(CanonicalForm.COLUMNS);
        }
        return new SweepDifferences(
                inSweep.contains(CanonicalForm.SOLVER) ? List.of(CanonicalForm.SOLVER) : inSweep, inSolver, sameRows);
    }

    /** Whether a part of the fingerprint comes from the sweep file, and not from what the solver declares. */
    private static boolean isWritten(String part, Node document) {
        Node.Mapping file = document.asMapping("the sweep");
        if (part.startsWith(CanonicalForm.PARAMETER)) {
            String name = part.substring(CanonicalForm.PARAMETER.length());
            return file.find("parameters")
                            .filter(given ->
                                    given.asMapping("parameters").entries().containsKey(name))
                            .isPresent()
                    || file.find("solve")
                            .flatMap(solve -> solve.asMapping("solve").find("for"))
                            .filter(unknown -> unknown.asText("for").equals(name))
                            .isPresent();
        }
        return part.equals(CanonicalForm.DETAILS)
                ? file.find("details").isPresent()
                : !part.equals(CanonicalForm.VERSION) && !part.equals(CanonicalForm.COLUMNS);
    }

    /** Whether the parameters are in another order, which matters because the order of the axes decides the ids. */
    private static boolean isReordered(Manifest stored, Sweep sweep) {
        return !stored.layout().equals(sweep.layout())
                || !parameters(stored.sweep()).equals(parameters(sweep.document()));
    }

    private static List<String> parameters(Node document) {
        return document.asMapping("the sweep")
                .find("parameters")
                .map(given ->
                        List.copyOf(given.asMapping("parameters").entries().keySet()))
                .orElse(List.of());
    }

    /** Whether the current table has the stored table's name and every one of its columns. */
    private static boolean containsTable(Table current, Table stored) {
        return current.name().equals(stored.name())
                && stored.columns().stream()
                        .allMatch(old -> current.columns().stream()
                                .anyMatch(column -> column.name().equals(old.name()) && column.type() == old.type()));
    }
}
