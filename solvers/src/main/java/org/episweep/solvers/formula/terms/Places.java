package org.episweep.solvers.formula.terms;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.episweep.solvers.formula.terms.Term.Kind;

/** Where generated code keeps a program's terms: in the state {@code y}, the slots {@code c}, {@code out}, or a local. */
final class Places {
    private final Program program;
    private final Map<Term, List<Integer>> targets = new LinkedHashMap<>();

    Places(Program program) {
        this.program = program;
        int next = 0;
        for (Term output : program.outputs()) {
            targets.computeIfAbsent(output, term -> new ArrayList<>()).add(next);
            next += output.axes().size();
        }
    }

    Set<Term> outputs() {
        return targets.keySet();
    }

    /** Where a term goes in {@code out}, which may be nowhere or in several places. */
    List<Integer> targets(Term term) {
        return targets.getOrDefault(term, List.of());
    }

    /** The element at an offset such as " + i0". */
    String read(Term term, String offset) {
        return term.kind() == Kind.TIME ? "t" : array(term) + "[" + start(term) + offset + "]";
    }

    /** The same as two arguments: the array, and the index. */
    String address(Term term, String offset) {
        return array(term) + ", " + start(term) + offset;
    }

    String local(Term term) {
        return "v" + program.slot(term);
    }

    private static String array(Term term) {
        return term.kind() == Kind.STATE ? "y" : "c";
    }

    private int start(Term term) {
        return term.kind() == Kind.STATE ? term.index() : program.slot(term);
    }
}
