package org.episweep.solvers.household.chain;

import java.util.function.DoubleFunction;

/**
 * The first household, and its fate once that of the households infected from it is known.
 *
 * @param population the homes that it may be
 * @param group its cases
 * @param fatesOver what becomes of a case over so long a time until dusk
 */
public record Introduction(
        Population population, int group, double time, double dayFraction, DoubleFunction<CaseFates> fatesOver) {

    /** Below this, one minus the outbreak probability has too few digits left. */
    private static final double RARE = 1e-4;

    /** Each keeps its digits, however small it is. */
    public record Chances(double outbreak, double extinction) {
        public static final Chances NONE = new Chances(0, 1);
    }

    public Chances chances() {
        population.day.set(fatesOver.apply(dayFraction));
        population.sumSparks(1);
        double outbreak = population.mean(group, home -> atIntroduction(home, false));
        if (1 - outbreak > RARE) {
            return new Chances(outbreak, 1 - outbreak);
        }
        double extinction = population.mean(group, home -> {
            double[] source = population.day.meanOf(home.states, population.day.cleared(), home.night.cleared());
            System.arraycopy(source, 0, home.dawn, 0, source.length);
            home.sumOverDays(population.day, population.nightScale, population.nightLoss);
            return atIntroduction(home, true);
        });
        return new Chances(1 - extinction, extinction);
    }

    /** Takes the chances of an outbreak, or of extinction, from the next dawn back to the time of the introduction. */
    private double[] atIntroduction(Home home, boolean extinction) {
        if (time == 0 || time == 1) {
            return home.dawn;
        }
        Night night = time > dayFraction ? home.night.lasting(1 - time) : home.night;
        double[] chances = night.meanOf(home.dawn);
        if (extinction) {
            double[] cleared = night.cleared();
            for (int state = 0; state < chances.length; state++) {
                chances[state] += cleared[state];
            }
        }
        if (time >= dayFraction) {
            return chances;
        }
        Day rest = new Day(home.states);
        rest.set(fatesOver.apply(dayFraction - time));
        return rest.meanOf(home.states, extinction ? rest.cleared() : rest.sparks, chances);
    }
}
