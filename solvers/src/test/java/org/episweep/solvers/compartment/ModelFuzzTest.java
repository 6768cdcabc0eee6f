package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.Test;

/** Whatever is done to a model file, reading it gives a model or an error of one line that says where. */
class ModelFuzzTest {
    private static final List<String> PIECES = List.of(
            "S",
            "I",
            "R",
            "t",
            "period",
            "season",
            "force",
            "beta",
            "0",
            "-1",
            "inf",
            "1e999",
            "0/0",
            "~",
            "",
            " ",
            "\n",
            "\n  ",
            ":",
            ",",
            "-",
            "^",
            "*",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            "[]",
            "{}",
            "'",
            "&a ",
            "*a",
            "true",
            "from",
            "to",
            "rate",
            "infection",
            "define",
            "initial",
            "steps([0, 9], [I, t])",
            "interpolate([beta], [S])",
            "if(I, S, R)",
            "1 - exp(I)",
            "log(1 + S)",
            "mod(I, t)",
            "1 - I^R",
            "\u03b2",
            "\ud83e\udda0",
            "\t",
            "\u0000");

    @Test
    void theOnlyOutcomesAreAModelOrAnInputError() {
        Random random = new Random(5);
        List<String> tokens = List.of(ModelMistakesTest.SOUND.split("\\b|(?<=\\W)(?=\\W)", -1));
        int read = 0;
        for (int trial = 0; trial < 6000; trial++) {
            List<String> changed = new ArrayList<>(tokens);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                edit(changed, random);
            }
            String text = String.join("", changed);
            try {
                assertThat(Models.parse(text).infected()).isNotEmpty();
                read++;
            } catch (InputException refusal) {
                assertThat(refusal.getMessage())
                        .as(text)
                        .startsWith("model.yaml")
                        .doesNotContain("\n")
                        .hasSizeLessThan(500);
            } catch (RuntimeException other) {
                throw new AssertionError(text, other);
            }
        }
        assertThat(read).isBetween(100, 3000);
    }

    private static void edit(List<String> tokens, Random random) {
        int at = random.nextInt(tokens.size());
        switch (random.nextInt(4)) {
            case 0 ->
                tokens.subList(at, Math.min(tokens.size(), at + 1 + random.nextInt(12)))
                        .clear();
            case 1 -> tokens.add(at, PIECES.get(random.nextInt(PIECES.size())));
            case 2 -> tokens.set(at, tokens.get(random.nextInt(tokens.size())));
            default -> tokens.set(at, PIECES.get(random.nextInt(PIECES.size())));
        }
    }
}
