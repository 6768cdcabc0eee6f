package org.episweep.solvers.network;

import java.util.stream.Stream;
import org.episweep.solvers.ReferenceCases;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class NetworkReferenceTest {
    @TestFactory
    Stream<DynamicTest> ordinaryCases() {
        return ReferenceCases.of("network-gamma", "network-box", "network-sir", "network-stages", "network-random");
    }

    /** R0 of 0.01, 0.99, 1.0001, 20 and 900, extreme shapes, stiff stages, and growth rates against the abscissa. */
    @TestFactory
    Stream<DynamicTest> extremeCases() {
        return ReferenceCases.of(
                "edges/network-gamma", "edges/network-box", "edges/network-sir", "edges/network-stages");
    }
}
