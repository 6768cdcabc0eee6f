package org.episweep.solvers.household;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;

/** Plays the household process out event by event, sharing nothing with the solvers. */
final class HouseholdSimulation {
    /** So many households waiting their turn all but never die out, at the parameters that the tests use. */
    private static final int ESTABLISHED = 40;

    private final double[] peopleBySize;
    private final double exponent;
    private final List<Stage> stages;
    private final double dayFraction;
    private final boolean roundTheClock;
    private final SplittableRandom random = new SplittableRandom(20150325);

    HouseholdSimulation(
            double[] peopleBySize, double exponent, List<Stage> stages, double dayFraction, boolean roundTheClock) {
        this.peopleBySize = peopleBySize;
        this.exponent = exponent;
        this.stages = stages;
        this.dayFraction = dayFraction;
        this.roundTheClock = roundTheClock;
    }

    double outbreakShare(int runs, double introductionTime) {
        int outbreaks = 0;
        for (int run = 0; run < runs; run++) {
            Queue<Double> infectionTimes = new ArrayDeque<>(List.of(introductionTime));
            while (!infectionTimes.isEmpty() && infectionTimes.size() < ESTABLISHED) {
                playHousehold(infectionTimes.remove(), infectionTimes);
            }
            outbreaks += infectionTimes.isEmpty() ? 0 : 1;
        }
        return (double) outbreaks / runs;
    }

    /** Draws events as if everything acted round the clock, and discards those at the wrong time of day. */
    private void playHousehold(double start, Queue<Double> infectionTimes) {
        int susceptible = pick(peopleBySize);
        double dilution = susceptible == 0 ? 1 : StrictMath.pow(susceptible, -exponent);
        int[] inStage = new int[stages.size() + 1];
        inStage[0] = 1;
        double[] rates = new double[stages.size() + 2];
        for (double time = start; ; ) {
            rates[0] = 0;
            rates[1] = 0;
            double total = 0;
            for (int stage = 0; stage < stages.size(); stage++) {
                rates[0] += inStage[stage] * stages.get(stage).communityRate();
                rates[1] += inStage[stage] * stages.get(stage).householdRate() * dilution * susceptible;
                rates[2 + stage] = inStage[stage] * stages.get(stage).rate();
                total += rates[2 + stage];
            }
            if (total == 0) {
                return;
            }
            time -= StrictMath.log(1 - random.nextDouble()) / (total + rates[0] + rates[1]);
            boolean day = time - Math.floor(time) < dayFraction;
            int event = pick(rates);
            if (event == 0 && (day || roundTheClock)) {
                infectionTimes.add(time);
            } else if (event == 1 && (!day || roundTheClock)) {
                susceptible--;
                inStage[0]++;
            } else if (event >= 2) {
                inStage[event - 2]--;
                inStage[event - 1]++;
            }
        }
    }

    private int pick(double[] weights) {
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        double left = random.nextDouble() * total;
        int index = 0;
        while (index < weights.length - 1 && left >= weights[index]) {
            left -= weights[index++];
        }
        return index;
    }
}
