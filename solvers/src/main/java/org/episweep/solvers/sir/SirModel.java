package org.episweep.solvers.sir;

import static org.episweep.solvers.InvalidPointException.check;

import org.episweep.solvers.InvalidPointException;

/**
 * The stochastic SIR epidemic with births and deaths, as a Markov chain on the susceptibles S and the cases I.
 *
 * <p>Infection happens at the rate β S I / N and recovery at γ I. Everybody dies at the rate b and is replaced by a
 * susceptible. At time 0 nobody is immune. The source is sections 3 and 4 of Wang (2021), "Stochastic Models for
 * Epidemics". Each rate is from 0 to 1e9.
 *
 * @param population N, up to 2,000, and up to 500 for {@link #persistence()}
 * @param transmissionRate β
 * @param recoveryRate γ
 * @param birthRate b
 */
public record SirModel(
        int population, double transmissionRate, double recoveryRate, double birthRate, int initialInfected) {

    /** Throws an {@link InvalidPointException} if a value is outside its domain. */
    public SirModel {
        check(SirDistributionSolver.POPULATION, population);
        check(SirParameters.TRANSMISSION_RATE, transmissionRate);
        check(SirParameters.RECOVERY_RATE, recoveryRate);
        check(SirParameters.BIRTH_RATE, birthRate);
        check(SirDistributionSolver.INITIAL_INFECTED, initialInfected);
        if (initialInfected > population) {
            throw new InvalidPointException(
                    "initial_infected is " + initialInfected + "; it must be at most the population, " + population);
        }
    }

    /**
     * The distribution of the state at this time, from the forward Kolmogorov equations. Each probability is good to
     * 1e-8 relative or 1e-19 absolute.
     *
     * @throws org.episweep.solvers.SolveFailedException if that takes more than 1e11 updates of a state
     */
    public SirDistribution at(double time) {
        return at(time, 0);
    }

    /**
     * The distribution of the state at this time in the discrete-time chain, which has at most one event in each step.
     *
     * @param timeStep must divide the time, and be short enough that no state's chances sum to more than 1; or 0 for
     *     continuous time
     */
    public SirDistribution at(double time, double timeStep) {
        check(SirDistributionSolver.TIME, time);
        check(SirDistributionSolver.TIME_STEP, timeStep);
        return new SirDistribution(new ForwardEquations(this, timeStep).distributionAt(time));
    }

    /** How long the infection lasts and at what level, to 1e-8 relative. γ + b must be above 0. */
    public Persistence persistence() {
        check(SirPersistenceSolver.POPULATION, population);
        if (removalRate() == 0) {
            throw new InvalidPointException(
                    "recovery_rate and birth_rate are both 0, so the infection never ends; one must be above 0");
        }
        return new InverseIteration(this).solve();
    }

    /** Returns the rate at which a case recovers or dies. */
    double removalRate() {
        return recoveryRate + birthRate;
    }

    /** Returns the total rate of the events that change the state. The death of a susceptible changes nothing. */
    double eventRate(int susceptible, int infected) {
        return (transmissionRate * susceptible / population + recoveryRate) * infected
                + birthRate * (population - susceptible);
    }
}
