package org.episweep.solvers.compartment;

import static java.lang.StrictMath.PI;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;
import static org.episweep.solvers.compartment.Models.outbreak;
import static org.episweep.solvers.compartment.Models.r0;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models that are ordinary to write and hard to solve. */
class HardModelsTest {
    private static final String SEASON = "0.5 * (1 + 0.3 * cos(2 * pi * t / period))";
    private static final CompartmentModel SEASONAL = Models.seir(SEASON);
    private static final CompartmentModel SEASONAL_SIS = Models.sis("b * (1 + cos(2 * pi * t / period)) * I / n");

    @Test
    void theUnitOfTimeDoesNotMatter() {
        Scenario days = at(SEASONAL);
        Scenario years = at(SEASONAL, "year", 1, "b", 365, "kappa", 91.25, "gamma", 73, "omega", 0.73);
        assertRelative(r0(years), r0(days), 1e-8);
        assertRelative(
                FloquetR0.solve(years).growthRate(), 365 * FloquetR0.solve(days).growthRate(), 1e-8);
        assertRelative(outbreak(years, 0.4, "E"), outbreak(days, 146, "E"), 1e-8);
        assertRelative(
                Trajectory.solve(years, 3).peakTime(),
                Trajectory.solve(days, 1095).peakTime() / 365,
                1e-7);
        assertSameOrbit(years, days, 1e-6);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 1, 40})
    void aTenYearPeriodDoesNotOverflow(double b) {
        SeirOracle oracle = new SeirOracle(t -> b * 0.5 * (1 + 0.3 * cos(2 * PI * t / 3650)), 0, 3650);
        FloquetR0.Result result = FloquetR0.solve(at(SEASONAL, "year", 3650, "b", b));
        assertRelative(result.growthRate(), oracle.exponent(1), 1e-8);
        assertThat(oracle.exponent(result.r0().orElseThrow())).isCloseTo(0, within(1e-9));
        assertRelative(result.r0Averaged().orElseThrow(), b * 2.5, 1e-9);
    }

    @Test
    void transmissionOnOneDayOfTheYearGivesAnR0FarBelowTheAverage() {
        SeirOracle oracle = new SeirOracle(t -> t >= 100 && t < 101 ? 100 : 0, 0, 100, 101, 365);
        FloquetR0.Result result = FloquetR0.solve(at(Models.seir("steps([100, 101], [100, 0])")));
        assertRelative(result.growthRate(), oracle.exponent(1), 1e-8);
        assertThat(oracle.exponent(result.r0().orElseThrow())).isCloseTo(0, within(1e-9));
        assertThat(result.r0().orElseThrow())
                .isLessThan(0.01 * result.r0Averaged().orElseThrow());
    }

    @Test
    void aHalfDayPeriodAveragesOut() {
        PeriodicOrbit.Result orbit = PeriodicOrbit.solve(at(SEASONAL, "year", 0.5), 8);
        // The equilibrium of the averaged model: S is n / R0, and the others are in the ratio of their durations.
        assertThat(orbit.periodMultiple()).hasValue(1);
        assertRelative(orbit.infected().mean(), 0.6e6 * 9 / 509, 1e-4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                SEASON,
                "0.5 * (1 + cos(2 * pi * t / period))",
                "0.5 * pi * max(0, cos(2 * pi * t / period))",
                "steps([0, 182.5], [1, 0])"
            })
    void aFleetingLatentPeriodIsAsGoodAsNone(String season) {
        Scenario stiff = at(Models.seir(season), "kappa", 1e11, "omega", 0.05);
        Scenario without = at(Models.parse("""
                compartments: [S, I, R]
                infected: [I]
                period: 365
                flows:
                  - {from: S, to: I, rate: "%s * S * I / 1e6"}
                  - {from: I, to: R, rate: 0.2 * I}
                  - {from: R, to: S, rate: 0.05 * R}
                initial: {S: 1e6 - 10, I: 10}
                disease_free: {S: 1e6}
                """.formatted(season)));
        assertRelative(r0(stiff), 2.5, 1e-8);
        assertRelative(FloquetR0.solve(stiff).growthRate(), 0.3, 2e-8);
        assertRelative(outbreak(stiff, 150, "I"), outbreak(without, 150, "I"), 2e-8);
        assertRelative(Models.finalState(stiff, 1000)[2], Models.finalState(without, 1000)[1], 1e-6);
        assertSameOrbit(stiff, without, 1e-6);
    }

    @Test
    void fastExchangeActsAsItsAverage() {
        Scenario scenario = at(Models.parse("""
                compartments: [S, A, B]
                infected: [A, B]
                period: 365
                flows:
                  - {from: S, to: A, rate: 0.6 * (1 + cos(2 * pi * t / period)) * S * A / 1000}
                  - {from: A, to: B, rate: 2e5 * A}
                  - {from: B, to: A, rate: 2e5 * B}
                  - {from: A, to: S, rate: 0.1 * A}
                  - {from: B, to: S, rate: 0.3 * B}
                initial: {S: 999, A: 1}
                disease_free: {S: 1000}
                """));
        assertRelative(r0(scenario), 1.5, 1e-5);
        assertRelative(outbreak(scenario, 0, "A"), outbreak(at(SEASONAL_SIS), 0, "I"), 1e-5);
        assertRelative(
                PeriodicOrbit.solve(scenario, 8).infected().maximum(),
                PeriodicOrbit.solve(at(SEASONAL_SIS), 8).infected().maximum(),
                1e-5);
    }

    @Test
    void aDiseaseFreeStateThatIsACycleIsFound() {
        String model = """
                compartments: [S, E, I]
                infected: [E, I]
                period: 365
                parameters: {mu: 0.001, w: 2 * pi / 365}
                flows:
                  - {to: S, rate: 1 + cos(w * t)}
                  - {from: S, rate: mu * S}
                  - {from: S, to: E, rate: 0.0004 * I * %s}
                  - {from: E, to: I, rate: 0.25 * E}
                  - {from: I, rate: 0.2 * I}
                disease_free: {S: 1}
                """;
        Scenario settled = at(Models.parse(model.formatted("S")));
        SeirOracle oracle = new SeirOracle(
                t -> {
                    double w = 2 * PI / 365;
                    return 0.0004 * (1000 + (0.001 * cos(w * t) + w * sin(w * t)) / (1e-6 + w * w));
                },
                0,
                365);
        assertRelative(FloquetR0.solve(settled).growthRate(), oracle.exponent(1), 1e-8);
        assertThat(oracle.exponent(r0(settled))).isCloseTo(0, within(1e-9));
        assertRelative(outbreak(settled, 0, "I"), oracle.outbreak(), 1e-8);
    }

    @Test
    void aDiseaseFreeStateSettlesToItsEquilibrium() {
        CompartmentModel model = Models.parse("""
                compartments: [S, V, R, I]
                infected: [I]
                parameters: {mu: 0.00004, nu: 0.0001, crowding: 0}
                define: {N: S + V + R + I}
                flows:
                  - {to: S, rate: mu * N}
                  - {from: S, to: V, rate: nu * S}
                  - {from: S, to: I, rate: 0.001 * S * I}
                  - {from: I, to: R, rate: 0.1 * I}
                  - {from: S, rate: mu * S}
                  - {from: V, rate: mu * V}
                  - {from: R, rate: mu * R}
                  - {from: I, rate: mu * I}
                disease_free: {S: 900, R: 100}
                """);
        assertRelative(r0(at(model)), 4.0 / 14 / 0.10004, 1e-9);
        assertRelative(r0(at(model, "nu", 0)), 1 / 0.10004, 1e-9);
        Scenario logistic = at(Models.parse("""
                compartments: [S, I]
                infected: [I]
                flows:
                  - {to: S, rate: 0.003 * S}
                  - {from: S, rate: (0.001 + 1e-6 * S) * S}
                  - {from: S, to: I, rate: 0.001 * S * I}
                  - {from: I, rate: I}
                disease_free: {S: 5}
                """));
        assertRelative(r0(logistic), 2, 1e-9);
    }

    @Test
    void strainsThatDoNotInteractAreJudgedApart() {
        // Over ten years each strain in turn falls behind the other by far more than a double can hold.
        CompartmentModel model = Models.parse("""
                compartments: [S, E1, I1, E2, I2]
                infected: [E1, I1, E2, I2]
                period: 3650
                parameters: {b1: 3, b2: 2}
                flows:
                  - {from: S, to: E1, rate: b1 * (1 + cos(2 * pi * t / period)) * S * I1}
                  - {from: S, to: E2, rate: b2 * (1 - cos(2 * pi * t / period)) * S * I2}
                  - {from: E1, to: I1, rate: 0.25 * E1}
                  - {from: E2, to: I2, rate: 0.25 * E2}
                  - {from: I1, to: S, rate: 0.2 * I1}
                  - {from: I2, to: S, rate: 0.2 * I2}
                disease_free: {S: 1}
                """);
        SeirOracle first = new SeirOracle(t -> 3 * (1 + cos(2 * PI * t / 3650)), 0, 3650);
        assertRelative(FloquetR0.solve(at(model)).growthRate(), first.exponent(1), 1e-8);
        assertThat(first.exponent(r0(at(model)))).isCloseTo(0, within(1e-9));
        assertRelative(r0(at(model, "b2", 3)), r0(at(model)), 1e-8);
        assertRelative(r0(at(model, "b1", 0)), r0(at(model)) * 2 / 3, 1e-8);
        assertThat(outbreak(at(model, "b2", 0.1), 1825, "I2")).isZero();
        assertRelative(outbreak(at(model, "b2", 0.1), 0, "I1"), first.outbreak(), 1e-8);
    }

    /** In SIS, 1 / I and 1 / p follow linear equations, so constant spells have closed forms. */
    @ParameterizedTest
    @CsvSource({"0.2, 0", "1, 0", "1, 165", "6, 165"})
    void prevalenceFallsOutOfSightAndComesBack(double gamma, int opening) {
        // Infection falls by e^(-165 gamma): to 1e-14, 1e-72 and 1e-430.
        String season = "if(phase >= # and phase < # + 200, b, 0)".replace("phase", "mod(t, 365)");
        Scenario scenario =
                at(Models.sis(season.replace("#", "" + opening) + " * I / n"), "b", 1.85 * gamma, "gamma", gamma);
        double level = 1000 * 0.85 / 1.85;
        double highest = level * (1 - exp(-5 * gamma)) / (1 - exp(-170 * gamma));
        PeriodicOrbit.Result orbit = PeriodicOrbit.solve(scenario, 8);
        assertThat(orbit.periodMultiple()).hasValue(1);
        assertRelative(orbit.infected().maximum(), highest, 1e-6);
        assertRelative(orbit.infected().minimum(), highest * exp(-165 * gamma), 1e-6);
        // Past the range of a double, the multiplier comes from differences and is good to 1e-6 absolute.
        assertThat(orbit.largestMultiplier())
                .hasValueCloseTo(exp(-5 * gamma), within(gamma < 6 ? 1e-6 * exp(-5 * gamma) : 1e-6));
        assertRelative(Models.finalState(scenario, 365 * 20 + opening + 200)[1], highest, 1e-6);
        assertRelative(outbreak(scenario, opening, "I"), highest / 1000, 1e-8);
    }

    @Test
    void aForceOfInfectionThatCancelsKeepsItsDigits() {
        for (String force : new String[] {"1 - exp(-b * I / n)", "log(1 + b * I / n)", "1 - (1 - I / n)^b"}) {
            Scenario scenario = at(Models.sis(force), "first", 1e-20);
            assertRelative(r0(scenario), 1.5, 1e-12);
            assertRelative(Models.finalState(scenario, 100)[1], 1e-20 * exp(10), 1e-8);
        }
    }

    @Test
    void aGuardAtZeroDoesNotHideTransmission() {
        for (String force :
                new String[] {"if(I > 0, b * I / n, 0)", "max(0, b * I / n)", "min(b * I / n, 1)", "b * abs(I) / n"}) {
            assertRelative(r0(at(Models.sis(force))), 1.5, 1e-12);
        }
    }

    @Test
    void sixtyCompartmentsAgreeWithTheirTotals() {
        Scenario byAge = at(Models.seirByAge(SEASON, 15));
        Scenario whole = at(SEASONAL);
        assertRelative(r0(byAge), r0(whole), 1e-8);
        assertRelative(outbreak(byAge, 150, "E7"), outbreak(whole, 150, "E"), 1e-8);
        assertRelative(
                Trajectory.solve(byAge, 1000).infections(),
                Trajectory.solve(whole, 1000).infections(),
                1e-7);
        assertRelative(
                PeriodicOrbit.solve(byAge, 8).infected().minimum(),
                PeriodicOrbit.solve(whole, 8).infected().minimum(),
                1e-6);
    }

    private static void assertSameOrbit(Scenario scenario, Scenario other, double tolerance) {
        PeriodicOrbit.Result actual = PeriodicOrbit.solve(scenario, 8);
        PeriodicOrbit.Result expected = PeriodicOrbit.solve(other, 8);
        assertThat(actual.periodMultiple()).isPresent().isEqualTo(expected.periodMultiple());
        assertRelative(actual.infected().minimum(), expected.infected().minimum(), tolerance);
        assertRelative(actual.infected().maximum(), expected.infected().maximum(), tolerance);
        assertRelative(
                actual.largestMultiplier().orElseThrow(),
                expected.largestMultiplier().orElseThrow(),
                tolerance);
    }
}
