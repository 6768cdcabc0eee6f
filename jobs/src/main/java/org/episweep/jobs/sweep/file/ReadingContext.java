package org.episweep.jobs.sweep.file;

import java.util.function.Predicate;
import org.episweep.jobs.rows.TableFiles;
import org.episweep.schemas.Node;
import org.episweep.solvers.formula.Formula;

/**
 * What is needed to read the values in a sweep file, beyond the values themselves.
 *
 * @param declared whether the user has defined a name, in which case {@code TRUE}, say, is a variable and not 1
 * @param rectangular whether the matrix parameter of this name must have rows of one length
 */
public record ReadingContext(
        Predicate<String> declared, TableFiles tables, TableFiles.Reader files, Predicate<String> rectangular) {
    /** Parses a formula of the sweep, which messages call {@code what}. */
    Formula formula(Node node, String what) {
        return ScalarReader.formula(node, what).withTruths(declared);
    }
}
