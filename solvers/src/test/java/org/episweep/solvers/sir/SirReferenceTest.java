package org.episweep.solvers.sir;

import java.util.stream.Stream;
import org.episweep.solvers.ReferenceCases;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class SirReferenceTest {
    @TestFactory
    Stream<DynamicTest> agreesWithTheReferenceValues() {
        return ReferenceCases.of("final-size", "sir-distribution", "sir-persistence");
    }
}
