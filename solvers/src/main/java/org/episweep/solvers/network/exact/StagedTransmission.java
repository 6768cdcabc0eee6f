package org.episweep.solvers.network.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.MeanRates;
import org.episweep.solvers.network.growth.Transform;
import org.episweep.solvers.network.growth.Transmission;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.linear.Resolvent;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.FastMath;

/**
 * A phase-type course. With entry ν, transmission rates λ and generator Q, a mean rate is ν exp(t Q) λ and its
 * transform is ν (r I - Q)⁻¹ λ. For first contacts, Q also has λ taken off its diagonal.
 */
public final class StagedTransmission {
    /** The matrix exponential loses this many roundings to the fastest stage. */
    private static final double STIFFEST = 1e10;

    private final Course all;
    private final Course first;
    private final double infectivity;
    private final double transmissibility;
    private final double escape;

    public StagedTransmission(StageChain chain) {
        double fastest = 0;
        for (int stage = 0; stage < chain.size; stage++) {
            fastest = Math.max(fastest, chain.exit[stage] + chain.transmission[stage]);
        }
        // With a power of two as the unit, a coordinate is a growth rate without rounding.
        double unit = Math.scalb(1.0, Math.getExponent(fastest));
        all = new Course(chain, chain.endings(false), unit);
        first = new Course(chain, chain.endings(true), unit);
        infectivity = all.resolvent(0)
                .map(inverse -> chain.fromEntry(inverse.times(chain.transmission)))
                .orElse(Double.POSITIVE_INFINITY);
        Resolvent untilContact = first.resolvent(0).orElseThrow(StagedTransmission::tooFarApart);
        double contact = chain.fromEntry(untilContact.times(chain.transmission));
        double none = chain.harmless + chain.fromEntry(untilContact.times(chain.exit));
        transmissibility = contact / (contact + none);
        escape = none / (contact + none);
        if (!Double.isFinite(transmissibility)) {
            throw tooFarApart();
        }
    }

    public Transmission transmission() {
        return new Transmission(infectivity, transmissibility, escape, all, first, this::rates);
    }

    private List<MeanRates> rates() {
        if (infectivity == 0) {
            return MeanRates.over(0, 1, time -> new MeanRates(time, 0, 0));
        }
        double end = (Double.isFinite(infectivity) ? all : first).late();
        double[] contactRates = all.meanRates(end);
        double[] firstRates = first.meanRates(end);
        List<MeanRates> rates = new ArrayList<>();
        for (int step = 0; step < MeanRates.TIMES; step++) {
            rates.add(new MeanRates(MeanRates.middle(0, end, step), contactRates[step], firstRates[step]));
        }
        return List.copyOf(rates);
    }

    private static SolveFailedException tooFarApart() {
        return new SolveFailedException("the rates of the stages are too many orders of magnitude apart");
    }

    /** The chain until one kind of ending. */
    private static final class Course implements Transform {
        private final StageChain chain;
        private final double[] endings;
        private final double unit;

        Course(StageChain chain, double[] endings, double unit) {
            this.chain = chain;
            this.endings = endings;
            this.unit = unit;
        }

        @Override
        public double unit() {
            return unit;
        }

        @Override
        public Tangent at(double coordinate) {
            Cancellation.check();
            Optional<Resolvent> inverse = resolvent(rate(coordinate));
            if (inverse.isEmpty()) {
                return Tangent.DIVERGENT;
            }
            double[] contacts = inverse.get().times(chain.transmission);
            double value = chain.fromEntry(contacts);
            if (!Double.isFinite(value)) {
                return Tangent.DIVERGENT; // overflow, in a long chain next to its abscissa
            }
            return new Tangent(
                    FastMath.log(value), -unit * chain.fromEntry(inverse.get().times(contacts)) / value);
        }

        Optional<Resolvent> resolvent(double growth) {
            return Resolvent.at(growth, chain.moves, endings);
        }

        /** Seven standard deviations after the mean time of a contact. */
        double late() {
            Resolvent inverse = resolvent(0).orElseThrow();
            double[] contacts = inverse.times(chain.transmission);
            double[] timed = inverse.times(contacts);
            double total = chain.fromEntry(contacts);
            double mean = chain.fromEntry(timed) / total;
            double end = mean + 7 * Math.sqrt(2 * chain.fromEntry(inverse.times(timed)) / total - mean * mean);
            if (!Double.isFinite(end)) {
                throw tooFarApart();
            }
            return end;
        }

        /** The mean rate at the middles of equal steps up to {@code end}. */
        double[] meanRates(double end) {
            RealMatrix generator = MatrixUtils.createRealMatrix(chain.moves);
            for (int stage = 0; stage < chain.size; stage++) {
                double leaving = endings[stage];
                for (double rate : chain.moves[stage]) {
                    leaving += rate;
                }
                if (leaving * end > STIFFEST) {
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
                rates[step] = Math.max(0, chain.fromEntry(byStart));
                byStart = halfStep.operate(byStart);
            }
            return rates;
        }
    }
}
