package org.episweep.jobs.sweep;

import java.util.function.Predicate;
import org.episweep.jobs.rows.TableFiles;
import org.episweep.schemas.Node;
import org.episweep.solvers.formula.Formula;

/**
 * What reading a sweep's values depends on.
 *
 * @param declared whether a name is the user's, so that it does not stand for true or false
 * @param rectangular whether a matrix must have rows of one length
 */
record Notation(Predicate<String> declared, TableFiles tables, TableFiles.Reader files, Predicate<String> rectangular) {
    Formula formula(Node node, String what) {
        return SingleValues.formula(node, what).withTruths(declared);
    }
}
