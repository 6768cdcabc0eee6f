package org.episweep.solvers.network;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.network.exact.StageChain;
import org.episweep.solvers.network.exact.StagedTransmission;
import org.episweep.solvers.network.growth.EdgeTransmission;

/**
 * A case moves through up to 200 stages as a Markov chain, with a rate of contact in each (section 3.3 of Pellis and
 * others). Stages may be revisited, and nobody need ever recover. Rates are from 0 to 1e12.
 *
 * @param entry the chance of starting in each stage; these sum to 1
 * @param transitions the rate from the row's stage to the column's, with 0 on the diagonal
 * @param recoveryRates by stage
 * @param transmissionRates by stage, along one edge
 */
public record StagedProfile(
        List<Double> entry, List<List<Double>> transitions, List<Double> recoveryRates, List<Double> transmissionRates)
        implements Profile {
    /** How far from 1 the entry probabilities may sum, since users write them as rounded decimals. */
    private static final double ENTRY_SUM_TOLERANCE = 1e-6;

    private static final int MAX_STAGES = 200;
    private static final Domain RATE = Domain.between(0, 1e12);

    static final Parameter ENTRY = Parameter.list(
            "entry",
            Domain.between(0, 1),
            "",
            "The chance that a new case starts in each of up to " + MAX_STAGES + " stages; they sum to 1");
    static final Parameter TRANSITIONS = Parameter.matrix(
            "transitions", RATE, "per unit time", "The rate from the row's stage to the column's; 0 on the diagonal");
    static final Parameter RECOVERY_RATES =
            Parameter.list("recovery_rates", RATE, "per unit time", "The rate of recovery from each stage");
    static final Parameter TRANSMISSION_RATES = Parameter.list(
            "transmission_rates", RATE, "per unit time", "The rate of infectious contact along one edge in each stage");

    /** Checks and copies the values. */
    public StagedProfile {
        int stages = entry.size();
        if (stages > MAX_STAGES) {
            throw new InvalidPointException("entry has " + stages + " stages; the limit is " + MAX_STAGES);
        }
        entry = checked(ENTRY, "entry", entry, stages);
        recoveryRates = checked(RECOVERY_RATES, "recovery_rates", recoveryRates, stages);
        transmissionRates = checked(TRANSMISSION_RATES, "transmission_rates", transmissionRates, stages);
        transitions = checkedRows(transitions, stages);
        double sum = Arrays.stream(array(entry)).sum();
        if (Math.abs(sum - 1) > ENTRY_SUM_TOLERANCE) {
            throw new InvalidPointException(
                    "entry sums to " + Words.number(sum, 10) + "; the chances of starting in each stage must sum to 1");
        }
    }

    /** Creates a profile from arrays in place of lists. */
    public static StagedProfile of(
            double[] entry, double[][] transitions, double[] recoveryRates, double[] transmissionRates) {
        return new StagedProfile(
                list(entry),
                Arrays.stream(transitions).map(StagedProfile::list).toList(),
                list(recoveryRates),
                list(transmissionRates));
    }

    /** Returns what this profile does to one edge. */
    EdgeTransmission transmission() {
        return new StagedTransmission(StageChain.of(
                        array(entry),
                        transitions.stream().map(StagedProfile::array).toArray(double[][]::new),
                        array(recoveryRates),
                        array(transmissionRates)))
                .transmission();
    }

    /** Returns a copy of the transition rates, after checking that they are square with 0 on the diagonal. */
    private static List<List<Double>> checkedRows(List<List<Double>> rows, int stages) {
        if (rows.size() != stages) {
            throw wrongSize("transitions", Words.count(rows.size(), "row"), stages);
        }
        return IntStream.range(0, stages)
                .mapToObj(stage -> {
                    String name = "row " + (stage + 1) + " of transitions";
                    List<Double> row = checked(TRANSITIONS, name, rows.get(stage), stages);
                    if (row.get(stage) != 0) {
                        throw new InvalidPointException(name + " has " + Words.number(row.get(stage))
                                + " on the diagonal; it must be 0, as the rates are those of moving to another stage");
                    }
                    return row;
                })
                .toList();
    }

    /** Returns a copy of a list, after checking that it has a value in the parameter's domain for each stage. */
    private static List<Double> checked(Parameter parameter, String name, List<Double> values, int stages) {
        if (values.size() != stages) {
            throw wrongSize(name, Words.count(values.size(), "value"), stages);
        }
        InvalidPointException.check(parameter, array(values));
        return List.copyOf(values);
    }

    private static InvalidPointException wrongSize(String name, String size, int stages) {
        return new InvalidPointException(
                name + " has " + size + "; it needs one for each stage, and entry has " + stages);
    }

    private static double[] array(List<Double> values) {
        double[] array = new double[values.size()];
        Arrays.setAll(array, values::get);
        return array;
    }

    private static List<Double> list(double[] values) {
        Double[] boxed = new Double[values.length];
        Arrays.setAll(boxed, i -> values[i]);
        return List.of(boxed);
    }
}
