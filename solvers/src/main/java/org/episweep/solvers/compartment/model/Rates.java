package org.episweep.solvers.compartment.model;

import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.Program;

/** The rates of a model's flows, checked as they are computed. It is for one thread. */
public final class Rates {
    /** A rate this far below zero, beside the others at the same compartment, is only rounding. */
    private static final double ROUNDING = 1e-10;

    private final Model model;
    private final Flow[] flows;
    private final Program.Evaluator evaluator;
    private final double[] rates;

    public Rates(BoundModel bound) {
        model = bound.model();
        flows = model.flows().toArray(Flow[]::new);
        evaluator = bound.evaluator(model.rates);
        rates = new double[flows.length];
    }

    /** The failure for a rate that is negative or undefined. */
    public static SolveFailedException failure(Flow flow, double rate, double time) {
        return new SolveFailedException("the rate of " + flow.label() + " is "
                + (rate < 0 ? "negative" : rate > 0 ? "infinite" : "undefined") + " at time " + shown(time));
    }

    /** The rates, in an array that is reused, for amounts that change continuously. */
    public double[] at(double time, double[] state) {
        evaluator.at(time, state, rates);
        for (int i = 0; i < rates.length; i++) {
            if (!(rates[i] >= 0 && rates[i] < Double.POSITIVE_INFINITY)) {
                forgive(i, time);
            }
        }
        for (int i = 0; i < rates.length; i++) {
            if (rates[i] > 0 && flows[i].from() != Flow.OUTSIDE && state[flows[i].from()] == 0) {
                requireSupply(flows[i], time);
            }
        }
        return rates;
    }

    /** The rates as they come, for a state that is only a probe and may make some of them negative or undefined. */
    public double[] unchecked(double time, double[] state) {
        evaluator.at(time, state, rates);
        return rates;
    }

    /** The checked rates for random events, which cannot happen where there is nobody for them to take. */
    public double[] ofEvents(double time, double[] state) {
        evaluator.at(time, state, rates);
        for (int i = 0; i < rates.length; i++) {
            if (flows[i].from() != Flow.OUTSIDE && state[flows[i].from()] == 0) {
                rates[i] = 0;
            } else if (!(rates[i] >= 0 && rates[i] < Double.POSITIVE_INFINITY)) {
                forgive(i, time);
            }
        }
        return rates;
    }

    private void forgive(int index, double time) {
        Flow flow = flows[index];
        double beside = Math.min(turnover(flow.from()), turnover(flow.to()));
        if (!(rates[index] < 0 && -rates[index] <= ROUNDING * beside)) {
            throw failure(flow, rates[index], time);
        }
        rates[index] = 0;
    }

    private double turnover(int compartment) {
        double sum = compartment == Flow.OUTSIDE ? Double.MAX_VALUE : 0;
        for (int i = 0; i < rates.length && compartment != Flow.OUTSIDE; i++) {
            boolean touches = flows[i].from() == compartment || flows[i].to() == compartment;
            sum += touches && rates[i] > 0 ? rates[i] : 0;
        }
        return sum;
    }

    private void requireSupply(Flow flow, double time) {
        double net = 0;
        double all = 0;
        for (int i = 0; i < rates.length; i++) {
            net += flows[i].to() == flow.from() ? rates[i] : flows[i].from() == flow.from() ? -rates[i] : 0;
            all += rates[i];
        }
        if (net < -1e-12 * all) {
            String source = Words.cut(model.compartments().get(flow.from()));
            throw new SolveFailedException(flow.label() + " makes " + source + " negative by time " + shown(time)
                    + "; its rate must fall to 0 as " + source + " empties");
        }
    }

    /** Times are taken a hair inside a piece, which at 0 would show. */
    private static String shown(double time) {
        return Words.number(Math.abs(time) < 1e-9 ? 0 : time, 6);
    }
}
