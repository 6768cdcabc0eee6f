package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.episweep.jobs.Sweeps;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadSweepTest {

    /** A slash with spaces around it stands for a line break. The sweep starts with "solver: toy". */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            parameters: /   x: 1 /   scale_fator: 2          | 4: unknown parameter "scale_fator"; did you mean "scale_factor"?
            parameters: {x: 1, wieghts: [[1], [2]]}          | 2: unknown parameter "wieghts"; did you mean "weights"?
            paramters: {x: 1}                                | 2: unknown key "paramters"; did you mean "parameters"?
            parameters: /   x: /   - 1 /   - -2              | 5: x is -2; it must be a finite number, at least 0
            parameters: {x: {from: -1, to: 1, count: 3}}     | 2: x is -1;
            parameters: {x: 1, terms: {from: 1, to: 2, count: 3}} | 2: terms is 1.5; it must be a whole number
            parameters: {x: inf}                             | 2: x is inf; it must be a finite number
            parameters: {x: 0/0}                             | 2: x is "0/0"; it must be a number, and this is undefined
            parameters: {x: 1, mode: fnie}                   | 2: mode is "fnie"; it must be one of fine, fail, nan, bug
            parameters: {x: 1, weights: w.csv}                   | 2: weights is "w.csv"; it must be a list
            parameters: {x: []}                              | 2: x is an empty list
            parameters: /   x:                               | 3: x is empty
            parameters: {terms: 1}                           | 2: toy needs a value for x
            parameters: {x: 2 * tems}                        | 2: unknown name "tems"; did you mean "terms"?
            parameters: {x: a, a: b, b: a}                   | 2: circular definition: a -> b -> a
            parameters: {x: mode}                            | 2: a formula reads mode, which is text
            parameters: {x: 1, square: 1}                    | 2: square is an output of toy
            parameters: {x: 1, seed: 1}                      | 2: seed is a key of the sweep
            parameters: {x: 1} / where: square > 1           | 3: square is an output
            rows: [{x: 1}] / parameters: {x: 2}              | 3: x is given both here and in rows
            rows: [{x: abc}]                                 | 2: x is "abc"; it must be a number
            rows: []                                         | 2: there are no rows
            rows: nowhere.csv                                | 2: the rows file "nowhere.csv" does not exist
            parameters: {x: {from: 0, to: 1}}                | 2: the range of x needs exactly one of "step" and "count"
            parameters: {x: {from: 0, to: 1, by: 1}}         | 2: unknown key "by"
            parameters: {x: {from: 0, to: 1, step: -1}}      | 2: step is "-1"; it must be above 0
            parameters: {x: {from: 0, to: 1, step: 1e-300}}  | 2: a step of 1e-300 gives more than the limit
            parameters: {x: {from: 0, to: 1, count: 3, scale: log}} | 2: the range of x is from 0 to 1; on a log scale
            parameters: {x: {from: 0, to: 1, count: 1e9}} / repeat: 1e9 | 2: the sweep has 1e18 points, past the limit
            parameters: {x: {distribution: exponential, mean: 1}} | 2: x has a distribution, so the sweep needs
            parameters: {x: {distribution: uniform, min: -1, max: 1}} | 2: x is -1;
            parameters: {x: {distribution: gamma, shape: 0, mean: 1}} | 2: the gamma distribution needs 0 < shape
            parameters: {x: {distribution: gamma, rate: 1}}  | 2: the gamma distribution takes {shape, mean} or {shape, rate} or {interval}, not {rate}
            parameters: {x: 1} / sample: {method: sobol, size: 8} | 3: there is nothing to sample
            parameters: {x: 1} / details: [multiple]         | 3: unknown detail table "multiple"; did you mean "multiples"?
            parameters: {x: 1} / model: sir                  | 3: toy takes no model
            parameters: {x: 1} / repeat: 0                   | 3: repeat is "0"; it must be a whole number from 1
            solve: {for: x, until: square, between: [0, 1]}  | 2: until is "square"; it must be an equation
            solve: {for: x, until: sqare = 1, between: [0, 1]} | 2: unknown name "sqare"; did you mean "square"?
            solve: {for: x, until: square = 1, between: [1, 0]} | 2: between is [1, 0]
            solve: {for: terms, until: square = 1, between: [0, 1]} | 2: solve cannot search for terms
            solve: {for: x, until: square = 1, between: [0, 2]} / where: x > 0 | 3: where depends on x
            parameters: /   x: 0,5                           | 3: in the formula "0,5", expected an operator but found ","; write numbers with a decimal point
            parameters: {x: 0,5}                             | 2: "5" has no value
            parameters: {x: min(1, 2)}                       | 2: a comma has split the formula "min(1"
            parameters: /   x: 1 /   x: 2                    | 4: duplicate key "x", first given on line 3
            parameters: / \tx: 1                             | 3: this line is indented with a tab
            parameters: {x: !!java.io.File a}                | 2: the YAML tag
            parameters: {x: [1, 2} / seed: 1                 | 2: not valid YAML
            """)
    void isRefusedAtItsLine(String lines, String message) {
        assertThatThrownBy(() -> Sweeps.toy(lines.replace(" / ", "\n")))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("sweep.yaml:" + message);
    }

    @Test
    void aQuotedValueIsCutTo80Characters() {
        assertThatThrownBy(() -> Sweeps.toy("parameters: {x: 1, mode: " + "z".repeat(500) + "}"))
                .hasMessageContaining('"' + "z".repeat(77) + "...\"");
    }
}
