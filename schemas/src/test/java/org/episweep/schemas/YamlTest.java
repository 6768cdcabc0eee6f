package org.episweep.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlTest {
    private static String asJson(String yaml) {
        return Json.line(Yaml.parse(yaml, "f.yaml"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a: [1, x y]\nb: {c: 2}",
                "---\r\na:\r\n- 1\r\n- x y\r\nb:\r\n  c: 2\r\n...\r\n",
                "a:\t[1,\u00a0x y]\t# note\n\t\nb:\n\u00a0\u00a0c: !!int 2",
                "{\n\t\"a\": [1, \"x y\"],\n\t\"b\": {\"c\":2}\n}"
            })
    void ordinaryFormsAgree(String text) {
        assertThat(asJson(text)).isEqualTo("{\"a\":[1,\"x y\"],\"b\":{\"c\":2}}");
    }

    @Test
    void scalarsStayAsTheyWereWritten() {
        assertThat(asJson("[007, no, '1', ~, 1.10, \"a\tb\"]")).isEqualTo("[\"007\",\"no\",\"1\",null,1.10,\"a\\tb\"]");
    }

    @Test
    void aKeyKnowsItsOwnLine() {
        assertThat(Yaml.parse("\na:\n  - 1\n", "f.yaml").asMapping("it").locationOf("a"))
                .hasToString("f.yaml:2");
    }

    @Test
    void aliasesCountAsWhatTheyExpandTo() {
        assertThat(asJson("[&a [1], *a]")).isEqualTo("[[1],[1]]");
        String doubling = IntStream.range(1, 40)
                .mapToObj(i -> "- &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]")
                .collect(Collectors.joining("\n", "- &a0 x\n", ""));
        assertThatThrownBy(() -> asJson(doubling))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("aliases expanded");
        assertThatThrownBy(() -> asJson("&a [*a]"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no finished anchor");
    }

    @Test
    void nestingIsLimitedThroughAliasesToo() {
        String chain = IntStream.range(1, 99)
                .mapToObj(i -> "- &a" + i + " [*a" + (i - 1) + "]")
                .collect(Collectors.joining("\n", "- &a0 x\n", ""));
        for (String text : List.of("[".repeat(100_000), chain)) {
            assertThatThrownBy(() -> asJson(text))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("nested past the limit");
        }
    }

    @Test
    void aSecondDocumentIsNotSilentlyDropped() {
        assertThatThrownBy(() -> asJson("a: 1\n---\nb: 2")).hasMessageStartingWith("f.yaml:3: a second document");
    }
}
