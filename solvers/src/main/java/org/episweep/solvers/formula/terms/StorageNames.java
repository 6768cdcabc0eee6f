package org.episweep.solvers.formula.terms;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.episweep.solvers.formula.terms.Term.Kind;

/**
 * Names the places where generated code keeps a program's terms: the state {@code y}, the slots {@code c}, the outputs
 * {@code out}, and local variables.
 */
final class StorageNames {
    private final Program program;
    private final Map<Term, List<Integer>> outputIndices = new LinkedHashMap<>();

    StorageNames(Program program) {
        this.program = program;
        int next = 0;
        for (Term output : program.outputs()) {
            outputIndices.computeIfAbsent(output, term -> new ArrayList<>()).add(next);
            next += output.axes().size();
        }
    }

    Set<Term> outputs() {
        return outputIndices.keySet();
    }

    /**
     * The indices in {@code out} at which copies of a term start. The list is empty for a term that is not an output.
     */
    List<Integer> outputIndices(Term term) {
        return outputIndices.getOrDefault(term, List.of());
    }

    /** The Java expression for an element of a term, such as {@code c[12 + i0]} for the offset {@code " + i0"}. */
    String read(Term term, String offset) {
        return term.kind() == Kind.TIME ? "t" : array(term) + "[" + start(term) + offset + "]";
    }

    /**
     * The position of an element of a term as two Java arguments, the array and the index, such as {@code c, 12 + i0}.
     */
    String address(Term term, String offset) {
        return array(term) + ", " + start(term) + offset;
    }

    /** The name of the local variable that holds a term's current element inside a loop. */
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
