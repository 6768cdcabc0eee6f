package org.episweep.jobs.rows;

import java.util.function.ObjIntConsumer;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Numerals;

/** Turns the text of one table's cells into numbers, by that table's conventions. */
@FunctionalInterface
interface NumberParser {
    /** Reads numbers as a formula writes them, such as {@code 1e-3} or {@code 1/7}. It serves YAML and Parquet. */
    NumberParser FORMULA = (text, column, at) -> {
        Node cell = new Node.Scalar(text, false, at);
        double value =
                Numerals.parse(text).orElseGet(() -> Formula.parse(cell, column).constant());
        if (Double.isNaN(value)) {
            throw cell.mismatch(column, "a number");
        }
        return value;
    };

    /** Lets a parser see the whole table when one cell, such as {@code 1,500}, cannot be read on its own. */
    @FunctionalInterface
    interface LookAhead {
        /** Gives the action the text and the column of every cell that may be read as a number. */
        void forEach(ObjIntConsumer<String> action);
    }

    /** The number that a cell's text stands for. If there is none, the input error names the column and the line. */
    double parse(String text, String column, Location at);

    /** Whether the table writes one half as {@code 0,5}, judging by what has been parsed so far. */
    default boolean usesDecimalComma() {
        return false;
    }

    /** Refuses the table if a number that has been parsed could be read in two ways. Call it after the last cell. */
    default void requireUnambiguous() {}
}
