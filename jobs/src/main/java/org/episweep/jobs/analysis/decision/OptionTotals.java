package org.episweep.jobs.analysis.decision;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For each value of {@code --over} and each option, the sums of its gain, of its wins and of its shortfall from the best. */
final class OptionTotals implements DrawTotals<OptionTotals> {
    private static final long serialVersionUID = 1;

    private final double[][] gains;
    private final double[][] wins;
    private final double[][] losses;
    private long draws;

    OptionTotals(int overValues, int options) {
        gains = new double[overValues][options];
        wins = new double[overValues][options];
        losses = new double[overValues][options];
    }

    @Override
    public void add(double[][] drawn, List<@Nullable Object> parameters) {
        draws++;
        for (int over = 0; over < drawn.length; over++) {
            double best = Arrays.stream(drawn[over]).max().orElseThrow();
            long tied = Arrays.stream(drawn[over]).filter(gain -> gain == best).count();
            for (int option = 0; option < drawn[over].length; option++) {
                double gain = drawn[over][option];
                gains[over][option] += gain;
                wins[over][option] += gain == best ? 1.0 / (double) tied : 0;
                losses[over][option] += gain == best ? 0 : best - gain;
            }
        }
    }

    @Override
    public void addAll(OptionTotals other) {
        draws += other.draws;
        Sums.add(gains, other.gains);
        Sums.add(wins, other.wins);
        Sums.add(losses, other.losses);
    }

    long draws() {
        return draws;
    }

    double expectedGain(int over, int option) {
        return gains[over][option] / (double) draws;
    }

    double probabilityBest(int over, int option) {
        return wins[over][option] / (double) draws;
    }

    double expectedLoss(int over, int option) {
        return losses[over][option] / (double) draws;
    }
}
