package org.episweep.solvers.compartment;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Variant;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.ModelVariants;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.EvaluatorPool;
import org.jspecify.annotations.Nullable;

/** A model with a value for each parameter, from {@link CompartmentModel#with}. It is immutable. */
public final class Scenario {
    private final ModelVariants variants;
    private final double[] numbers;
    private final @Nullable Object[] tables;
    private final EvaluatorPool evaluators;
    private final SolverOptions.Accuracy accuracy;
    private final long settledPhase;
    private volatile @Nullable BoundModel whole;

    Scenario(
            ModelVariants variants,
            double[] numbers,
            @Nullable Object[] tables,
            EvaluatorPool evaluators,
            SolverOptions.Accuracy accuracy,
            long settledPhase) {
        this.settledPhase = settledPhase;
        this.evaluators = evaluators;
        this.accuracy = accuracy;
        this.variants = variants;
        this.numbers = numbers;
        this.tables = tables;
    }

    /** The model's period at these values, unless it has none. */
    public OptionalDouble period() {
        return solve(BoundModel::period);
    }

    /** When the model's {@code initial} holds. */
    public double start() {
        return solve(BoundModel::start);
    }

    /** This scenario in a copy of its model that reports read-outs, with values for the numbers that those add. */
    Scenario withReadouts(ModelVariants other, double[] moreNumbers) {
        double[] all = Arrays.copyOf(numbers, numbers.length + moreNumbers.length);
        System.arraycopy(moreNumbers, 0, all, numbers.length, moreNumbers.length);
        return new Scenario(other, all, tables, evaluators, accuracy, settledPhase);
    }

    /** This scenario, starting so many periods after the settled cycle's period with the highest peak. */
    Scenario inSettledPhase(long phase) {
        return phase == settledPhase ? this : new Scenario(variants, numbers, tables, evaluators, accuracy, phase);
    }

    long settledPhase() {
        return settledPhase;
    }

    /** Whether the model has the key {@code settle}. */
    boolean settles() {
        return variants.plain().file().settles();
    }

    /** The model for a random run, in which each noise varies unless all have the size 0. */
    BoundModel withNoise() {
        return Arrays.stream(whole().noiseSizes()).allMatch(size -> size == 0)
                ? whole()
                : variants.bind(Variant.Extent.WITH_NOISE, numbers, tables, 0, evaluators);
    }

    /** The model as it is while it settles. */
    BoundModel settling() {
        return variants.withoutReadouts()
                .bind(
                        Variant.Extent.SETTLING,
                        Arrays.copyOf(
                                numbers,
                                variants.withoutReadouts()
                                        .plain()
                                        .file()
                                        .numbers()
                                        .size()),
                        tables,
                        0,
                        evaluators);
    }

    /** How accurate the caller wants this scenario's outputs to be. */
    SolverOptions.Accuracy accuracy() {
        return accuracy;
    }

    /** Runs a solver on the whole model, and reports a mistake in the model as an invalid point. */
    <T> T solve(Function<BoundModel, T> solver) {
        return ModelMistake.asInvalidPoint(() -> solver.apply(whole()));
    }

    /** The whole model with these values, which is bound on first use. */
    BoundModel whole() {
        BoundModel bound = whole;
        if (bound == null) {
            bound = variants.bind(Variant.Extent.WHOLE, numbers, tables, 0, evaluators);
            whole = bound;
        }
        return bound;
    }

    /**
     * The model as it is before infection arrives: with its switches off and, if a time is given, its clock stopped
     * there.
     */
    BoundModel beforeInfection(OptionalDouble stoppedAt) {
        return stoppedAt.isEmpty() && variants.plain().declared().switches().isEmpty()
                ? whole()
                : variants.bind(
                        stoppedAt.isEmpty() ? Variant.Extent.BEFORE_INFECTION : Variant.Extent.AT_ONE_TIME,
                        numbers,
                        tables,
                        stoppedAt.orElse(0),
                        evaluators);
    }

    /** Pairs the values of the model's outputs with their names, or their cells' such as {@code arrival.york}. NaN becomes an empty value. */
    Map<String, OptionalDouble> named(double[] outputs) {
        Map<String, OptionalDouble> named = new LinkedHashMap<>();
        Model model = variants.plain();
        int next = 0;
        for (Declarations.NamedTerm output : model.declared().reporting().outputs()) {
            Axes groups = output.term().axes();
            for (int element = 0; element < groups.size(); element++, next++) {
                named.put(
                        model.file().groups().cell(output.name(), groups, element),
                        Double.isNaN(outputs[next]) ? OptionalDouble.empty() : OptionalDouble.of(outputs[next]));
            }
        }
        return Collections.unmodifiableMap(named);
    }
}
