package org.episweep.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {

    @Property(seed = "5")
    void aNumberReadsBackExactly(@ForAll long bits) {
        double value = Double.longBitsToDouble(bits * 0x9e3779b97f4a7c15L);
        assertThat(Words.number(value))
                .satisfiesAnyOf(
                        text -> assertThat(text).isEqualTo("undefined"),
                        text -> assertThat(Double.parseDouble(text)).isEqualTo(value));
    }

    @ParameterizedTest
    @CsvSource({"1000000, 1000000", "0.002, 0.002", "1e23, 1e23", "-1.5e-7, -1.5e-7", "-Infinity, -inf"})
    void numbersAreShort(double value, String text) {
        assertThat(Words.number(value)).isEqualTo(text);
    }

    @Test
    void messagesThatDifferOnlyInNumbersAreCountedTogether() {
        Tally tally = new Tally();
        tally.add(5, Status.INVALID, "gamma1 is -1.5e-7");
        tally.add(3, Status.INVALID, "gamma1 is -20");
        tally.add(9, Status.INVALID, "gamma2 is -20");
        assertThat(Tally.fromJson(Json.parse(Json.line(tally.toJson()), "test")).messages())
                .containsExactly(new Tally.Message("gamma1 is -20", 3, 2), new Tally.Message("gamma2 is -20", 9, 1));
    }
}
