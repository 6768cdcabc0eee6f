package org.episweep.solvers.compartment;

import java.util.stream.Stream;
import org.episweep.solvers.ReferenceCases;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class CompartmentReferenceTest {
    @TestFactory
    Stream<DynamicTest> floquetR0() {
        return ReferenceCases.of(
                "floquet-r0.seiqhr",
                "floquet-r0.sir",
                "floquet-r0.school-terms",
                "floquet-r0.seasonal-vector",
                "floquet-r0.stiff");
    }

    @TestFactory
    Stream<DynamicTest> seasonalOutbreak() {
        return ReferenceCases.of("seasonal-outbreak.seiqhr", "seasonal-outbreak.seasonal-vector");
    }

    @TestFactory
    Stream<DynamicTest> periodicOrbit() {
        return ReferenceCases.of(
                "periodic-orbit.seiqhr", "periodic-orbit.school-terms", "periodic-orbit.seasonal-vector");
    }

    @TestFactory
    Stream<DynamicTest> trajectory() {
        return ReferenceCases.of("trajectory.seiqhr", "trajectory.sir", "trajectory.stiff");
    }

    @TestFactory
    Stream<DynamicTest> simulate() {
        return ReferenceCases.of("simulate.sir", "simulate.seiqhr");
    }
}
