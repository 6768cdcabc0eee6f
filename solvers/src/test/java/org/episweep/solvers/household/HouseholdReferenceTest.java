package org.episweep.solvers.household;

import java.util.stream.Stream;
import org.episweep.solvers.ReferenceCases;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class HouseholdReferenceTest {
    @TestFactory
    Stream<DynamicTest> agreesWithTheReferenceValues() {
        return ReferenceCases.of("household", "household-extremes", "household-stages", "household-standard");
    }
}
