package org.episweep.solvers.household;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Plays the household process out event by event, sharing nothing with the solvers. */
final class HouseholdSimulation {
    /** So many households waiting their turn all but never die out, at the parameters that the tests use. */
    private static final int ESTABLISHED = 40;

    private record Infection(double time, int size, int susceptible) {}

    private final double[] peopleBySize;
    private final double exponent;
    private final List<Stage> stages;
    private final double dayFraction;
    private final boolean roundTheClock;
    private Vaccination vaccination = Vaccination.NONE;
    private double quarantineRate;
    private final SplittableRandom random = new SplittableRandom(20150325);

    HouseholdSimulation(
            double[] peopleBySize, double exponent, List<Stage> stages, double dayFraction, boolean roundTheClock) {
        this.peopleBySize = peopleBySize;
        this.exponent = exponent;
        this.stages = stages;
        this.dayFraction = dayFraction;
        this.roundTheClock = roundTheClock;
    }

    HouseholdSimulation with(Vaccination doses, double detectionRate) {
        vaccination = doses;
        quarantineRate = detectionRate;
        return this;
    }

    /** Draws a random person's home, and returns its size and the unprotected housemates, or nothing if that person is protected. */
    private Optional<int[]> meetSomebody() {
        int housemates = pick(peopleBySize);
        if (vaccination.coverage() == 0) {
            return Optional.of(new int[] {housemates + 1, housemates});
        }
        boolean together = vaccination.allocation() == Vaccination.Allocation.HOUSEHOLDS;
        double chance = !together ? vaccination.coverage() : random.nextDouble() < vaccination.coverage() ? 1 : 0;
        BooleanSupplier isProtected =
                () -> random.nextDouble() < chance && random.nextDouble() < vaccination.efficacy();
        int unprotected = (int) IntStream.range(0, housemates)
                .filter(person -> !isProtected.getAsBoolean())
                .count();
        return isProtected.getAsBoolean() ? Optional.empty() : Optional.of(new int[] {housemates + 1, unprotected});
    }

    double outbreakShare(int runs, double introductionTime) {
        int outbreaks = 0;
        for (int run = 0; run < runs; run++) {
            Queue<Infection> waiting = new ArrayDeque<>();
            while (waiting.isEmpty()) {
                meetSomebody().ifPresent(home -> waiting.add(new Infection(introductionTime, home[0], home[1])));
            }
            while (!waiting.isEmpty() && waiting.size() < ESTABLISHED) {
                playHousehold(waiting.remove(), waiting);
            }
            outbreaks += waiting.isEmpty() ? 0 : 1;
        }
        return (double) outbreaks / runs;
    }

    /** Draws events as if everything acted round the clock, and discards those at the wrong time of day. */
    private void playHousehold(Infection first, Queue<Infection> waiting) {
        int susceptible = first.susceptible();
        double dilution = first.size() == 1 ? 1 : StrictMath.pow(first.size() - 1, -exponent);
        int[] inStage = new int[stages.size() + 1];
        inStage[0] = 1;
        double[] rates = new double[stages.size() + 2];
        for (double time = first.time(); ; ) {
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
            double detection = quarantineRate * inStage[0];
            if (detection > 0 && random.nextDouble() * (total + rates[0] + rates[1] + detection) < detection) {
                return;
            }
            time -= StrictMath.log(1 - random.nextDouble()) / (total + rates[0] + rates[1]);
            boolean day = time - Math.floor(time) < dayFraction;
            int event = pick(rates);
            if (event == 0 && (day || roundTheClock)) {
                double now = time;
                meetSomebody().ifPresent(home -> waiting.add(new Infection(now, home[0], home[1])));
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
