package org.episweep.solvers.network.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.episweep.solvers.network.growth.MeanRates;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.linear.Resolvent;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.FastMath;

/**
 * The transforms of a profile with Markovian stages (section 3.3 of Pellis and others, 2015). With entry probabilities
 * ν, transmission rates λ and generator Q, the mean rate of contact is ν exp(t Q) λ, and its transform is ν (r I − Q)⁻¹
 * λ. For first contacts, λ is also subtracted from the diagonal of Q.
 */
public final class StagedTransmission {
    /** The largest product of a stage's rate and the profile's length. The matrix exponential's error grows with it. */
    private static final double MAX_STIFFNESS = 1e10;

    private final PhaseTypeTransform allContacts;
    private final PhaseTypeTransform firstContacts;
    private final double infectivity;
    private final double transmissibility;
    private final double escape;

    public StagedTransmission(StageChain chain) {
        double fastest = 0;
        for (int stage = 0; stage < chain.size; stage++) {
            fastest = Math.max(fastest, chain.exit[stage] + chain.transmission[stage]);
        }
        // With a power of two as the unit, converting a coordinate to a growth rate involves no rounding.
        double unit = Math.scalb(1.0, Math.getExponent(fastest));
        allContacts = new PhaseTypeTransform(chain, chain.absorptionRates(false), unit);
        firstContacts = new PhaseTypeTransform(chain, chain.absorptionRates(true), unit);
        infectivity = allContacts
                .resolvent(0)
                .map(inverse -> chain.meanOverEntry(inverse.times(chain.transmission)))
                .orElse(Double.POSITIVE_INFINITY);
        Resolvent untilContact = firstContacts.resolvent(0).orElseThrow(StagedTransmission::tooFarApart);
        double contact = chain.meanOverEntry(untilContact.times(chain.transmission));
        double none = chain.harmlessEntry + chain.meanOverEntry(untilContact.times(chain.exit));
        transmissibility = contact / (contact + none);
        escape = none / (contact + none);
        if (!Double.isFinite(transmissibility)) {
            throw tooFarApart();
        }
    }

    public EdgeTransmission transmission() {
        return new EdgeTransmission(infectivity, transmissibility, escape, allContacts, firstContacts, this::rates);
    }

    private List<MeanRates> rates() {
        if (infectivity == 0) {
            return MeanRates.atMidpoints(0, 1, time -> new MeanRates(time, 0, 0));
        }
        double end = (Double.isFinite(infectivity) ? allContacts : firstContacts).upperTailTime();
        double[] contactRates = allContacts.meanRates(end);
        double[] firstRates = firstContacts.meanRates(end);
        List<MeanRates> rates = new ArrayList<>();
        for (int step = 0; step < MeanRates.TIMES; step++) {
            rates.add(new MeanRates(MeanRates.midpoint(0, end, step), contactRates[step], firstRates[step]));
        }
        return List.copyOf(rates);
    }

    private static SolveFailedException tooFarApart() {
        return new SolveFailedException("the rates of the stages are too many orders of magnitude apart;"
                + " merge the shortest stage with another");
    }

    /** The transform of all contacts or of first contacts, according to the rates of absorption that it is given. */
    private static final class PhaseTypeTransform implements LaplaceTransform {
        private final StageChain chain;
        private final double[] absorptionRates;
        private final double unit;

        PhaseTypeTransform(StageChain chain, double[] absorptionRates, double unit) {
            this.chain = chain;
            this.absorptionRates = absorptionRates;
            this.unit = unit;
        }

        @Override
        public double unit() {
            return unit;
        }

        @Override
        public LogAndSlope at(double coordinate) {
            Cancellation.check();
            Optional<Resolvent> inverse = resolvent(toGrowthRate(coordinate));
            if (inverse.isEmpty()) {
                return LogAndSlope.DIVERGENT;
            }
            double[] contacts = inverse.get().times(chain.transmission);
            double value = chain.meanOverEntry(contacts);
            if (!Double.isFinite(value)) {
                return LogAndSlope.DIVERGENT; // overflow, in a long chain next to its abscissa
            }
            return new LogAndSlope(
                    FastMath.log(value),
                    -unit * chain.meanOverEntry(inverse.get().times(contacts)) / value);
        }

        /** Returns (r I − Q)⁻¹ at this growth rate, or nothing if the transform diverges there. */
        Optional<Resolvent> resolvent(double growth) {
            return Resolvent.at(growth, chain.moves, absorptionRates);
        }

        /** Returns the time that is seven standard deviations after the mean time of a contact. */
        double upperTailTime() {
            Resolvent inverse = resolvent(0).orElseThrow();
            double[] contacts = inverse.times(chain.transmission);
            double[] timed = inverse.times(contacts);
            double total = chain.meanOverEntry(contacts);
            double mean = chain.meanOverEntry(timed) / total;
            double end = mean + 7 * Math.sqrt(2 * chain.meanOverEntry(inverse.times(timed)) / total - mean * mean);
            if (!Double.isFinite(end)) {
                throw tooFarApart();
            }
            return end;
        }

        /** Returns the mean rate of contact at the midpoints of equal steps up to {@code end}. */
        double[] meanRates(double end) {
            RealMatrix generator = MatrixUtils.createRealMatrix(chain.moves);
            for (int stage = 0; stage < chain.size; stage++) {
                double leaving = absorptionRates[stage];
                for (double rate : chain.moves[stage]) {
                    leaving += rate;
                }
                if (leaving * end > MAX_STIFFNESS) {
                    throw new SolveFailedException(
                            "a stage is under 1e-10 as long as the profile, which is too short for"
                                    + " the profile table; merge it with another, or leave the table out of details");
                }
                generator.setEntry(stage, stage, -leaving);
            }
            RealMatrix halfStep = MatrixUtils.matrixExponential(generator.scalarMultiply(end / MeanRates.TIMES / 2));
            double[] byStart = chain.transmission;
            double[] rates = new double[MeanRates.TIMES];
            for (int step = 0; step < rates.length; step++) {
                byStart = halfStep.operate(byStart);
                rates[step] = Math.max(0, chain.meanOverEntry(byStart));
                byStart = halfStep.operate(byStart);
            }
            return rates;
        }
    }
}
