package org.episweep.jobs.sweep.point;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Variable;
import org.episweep.jobs.sweep.design.VariableGraph;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.inference.posterior.Prior;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.distribution.DistributionCache;
import org.episweep.solvers.numerics.distribution.DistributionFamily;
import org.jspecify.annotations.Nullable;

/** The priors of a sweep at the current point, with the unknowns in an order in which each reads only earlier ones. */
final class PointPrior implements Prior {
    /** How a prior's arguments depend on the other unknowns. */
    private enum Dependence {
        NONE,
        DIRECT,
        THROUGH_COMPUTED_PARAMETERS
    }

    /**
     * One unknown's prior.
     *
     * @param lowerEnd the formula for {@code min}, if the prior has one that no unknown changes
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Entry(
            DistributionFamily family,
            BoundFormula[] formulas,
            double[] arguments,
            DistributionCache cache,
            Dependence dependence,
            @Nullable BoundFormula lowerEnd) {}

    private final List<String> names;
    private final int[] slots;
    private final List<Entry> entries;
    private final PointInputs inputs;
    private final double[] numbers;

    PointPrior(VariableGraph variables, PointInputs inputs, PointValues values) {
        this.inputs = inputs;
        numbers = values.numbers();
        List<Variable> unknowns = variables.inComputingOrder().stream()
                .filter(variable -> variable.source() instanceof ValueSource.FromPrior)
                .toList();
        names = unknowns.stream().map(Variable::name).toList();
        slots = values.slotsOf(names);
        Set<String> varying = variables.dependingOn(variable -> variable.source() instanceof ValueSource.FromPrior);
        // The unknowns of a table have one prior, and share an entry so that it is built once for all of them.
        Map<ValueSource.FromDistribution, Entry> byPrior = new HashMap<>();
        entries = unknowns.stream()
                .map(unknown -> byPrior.computeIfAbsent(
                        ((ValueSource.FromPrior) unknown.source()).prior(), prior -> entry(prior, varying, values)))
                .toList();
    }

    private Entry entry(ValueSource.FromDistribution prior, Set<String> varying, PointValues values) {
        List<String> read = prior.formulas().stream()
                .flatMap(formula -> formula.names().stream())
                .filter(varying::contains)
                .toList();
        BoundFormula[] formulas = prior.formulas().stream()
                .map(formula -> formula.bind(values::slotOfVariable))
                .toArray(BoundFormula[]::new);
        int min = prior.keys().indexOf("min");
        return new Entry(
                prior.distribution(),
                formulas,
                new double[formulas.length],
                new DistributionCache(prior.distribution()),
                read.isEmpty()
                        ? Dependence.NONE
                        : names.containsAll(read) ? Dependence.DIRECT : Dependence.THROUGH_COMPUTED_PARAMETERS,
                min >= 0 && Collections.disjoint(prior.formulas().get(min).names(), varying) ? formulas[min] : null);
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public @Nullable Distribution of(int index, double[] values) {
        Entry entry = entries.get(index);
        if (entry.dependence() == Dependence.THROUGH_COMPUTED_PARAMETERS) {
            moveTo(values);
        }
        for (int i = 0; i < index && entry.dependence() == Dependence.DIRECT; i++) {
            numbers[slots[i]] = values[i];
        }
        for (int i = 0; i < entry.arguments().length; i++) {
            entry.arguments()[i] = entry.formulas()[i].at(numbers);
        }
        return entry.cache().with(entry.arguments());
    }

    @Override
    public boolean isPositive(int index) {
        Entry entry = entries.get(index);
        return entry.family().isPositive()
                || (entry.lowerEnd() != null && entry.lowerEnd().at(numbers) >= 0);
    }

    @Override
    public boolean isHierarchical() {
        return entries.stream().anyMatch(entry -> entry.dependence() != Dependence.NONE);
    }

    /** Sets the point's unknowns, without solving anything. */
    void moveTo(double[] values) {
        inputs.setUnknowns(slots, values);
    }

    /** Puts each unknown at its prior's median, so that the point can be checked without sampling. */
    void moveToMedians() {
        double[] medians = new double[slots.length];
        for (int i = 0; i < medians.length; i++) {
            Distribution distribution = of(i, medians);
            medians[i] = distribution == null ? Double.NaN : distribution.quantile(0.5);
        }
        moveTo(medians);
    }

    /** Makes the point invalid if its own values give some prior no distribution, whatever the unknowns are. */
    void requireValid() {
        for (int i = 0; i < slots.length; i++) {
            if (entries.get(i).dependence() == Dependence.NONE && of(i, new double[slots.length]) == null) {
                throw new InvalidPointException("for " + Words.cut(names.get(i)) + ", "
                        + entries.get(i).cache().problem());
            }
        }
    }
}
