package org.episweep.solvers.household.chain;

import java.util.function.DoubleFunction;

/**
 * The first infected household. Its chance of starting an outbreak is computed once that of the households which it
 * infects is known.
 *
 * @param population the households from which it is drawn
 * @param group its group of {@link CaseGroups}
 * @param time the time of day of the introduction, from 0 to 1
 * @param fatesOver gives one case's fates over a length of time that ends at dusk
 */
public record Introduction(
        Population population, int group, double time, double dayFraction, DoubleFunction<CaseFates> fatesOver) {

    /**
     * An extinction probability below this is solved for directly, since 1 minus the outbreak's would have too few
     * digits.
     */
    private static final double RARE_EXTINCTION = 1e-4;

    /** The probabilities of an outbreak and of extinction. Each keeps its relative accuracy, however small it is. */
    public record Chances(double outbreak, double extinction) {
        public static final Chances NONE = new Chances(0, 1);
    }

    public Chances chances() {
        population.day.set(fatesOver.apply(dayFraction));
        population.solveOutbreakChances(1);
        double outbreak = population.meanOverHomes(group, home -> atIntroduction(home, false));
        if (1 - outbreak > RARE_EXTINCTION) {
            return new Chances(outbreak, 1 - outbreak);
        }
        double extinction = population.meanOverHomes(group, home -> {
            double[] source = population.day.expectationAtStart(
                    home.states, population.day.allRecoverProbabilities(), home.night.allRecoverProbabilities());
            System.arraycopy(source, 0, home.dawn, 0, source.length);
            home.sumOverDays(population.day, population.nightScale, population.oneMinusNightScale);
            return atIntroduction(home, true);
        });
        return new Chances(1 - extinction, extinction);
    }

    /**
     * Returns each state's chance of an outbreak, or of extinction, at the time of the introduction, by working back
     * from the chances at the next dawn.
     */
    private double[] atIntroduction(HouseholdChain home, boolean extinction) {
        if (time == 0 || time == 1) {
            return home.dawn;
        }
        NightTransitions night = time > dayFraction ? home.night.withDuration(1 - time) : home.night;
        double[] chances = night.expectationAtStart(home.dawn);
        if (extinction) {
            double[] cleared = night.allRecoverProbabilities();
            for (int state = 0; state < chances.length; state++) {
                chances[state] += cleared[state];
            }
        }
        if (time >= dayFraction) {
            return chances;
        }
        DayTransitions rest = new DayTransitions(home.states);
        rest.set(fatesOver.apply(dayFraction - time));
        return rest.expectationAtStart(
                home.states, extinction ? rest.allRecoverProbabilities() : rest.startsOutbreak, chances);
    }
}
