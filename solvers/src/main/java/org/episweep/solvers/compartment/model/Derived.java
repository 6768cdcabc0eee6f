package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.TaylorSeries;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.jspecify.annotations.Nullable;

/**
 * What the solvers derive from a model's formulas, whatever the parameters are. Each part is made when a solver first
 * asks for it, since most solvers need only a few, and is then shared by all threads.
 */
public final class Derived {
    private final Lazy<Equations.Slopes> slopes;
    private final Lazy<Optional<Program>> seriesOfCells;
    private final Lazy<Optional<Program>> countingSeries;
    private final Lazy<Program> branches;
    private final Lazy<Equations.Form> form;
    private final Lazy<Program> quickRates;
    private final Lazy<RateDerivatives> rateDerivatives;
    private final Lazy<List<RateDerivatives>> eventDerivatives;
    private final Lazy<Program> jacobianProduct;
    private final Lazy<RateForm> rateForm;
    private final Lazy<LatentCells> latentCells;
    private final Lazy<Linearisation> linearisation;
    private final Lazy<OutputPrograms> outputPrograms;
    private final Lazy<int[]> tallyCells;
    private final Lazy<List<Term>> parametersOfDynamics;
    private final Lazy<List<String>> unmixedGroupWarnings;
    private final Lazy<List<String>> infectedCellNames;

    Derived(Model model) {
        slopes = new Lazy<>(model, Equations.Slopes::of);
        seriesOfCells = new Lazy<>(model, (same, terms) -> Equations.series(same, terms, false));
        countingSeries = new Lazy<>(model, (same, terms) -> Equations.series(same, terms, true));
        branches = new Lazy<>(model, Equations::branches);
        form = new Lazy<>(model, Equations.Form::of);
        quickRates = new Lazy<>(model, Equations::quickRates);
        rateDerivatives = new Lazy<>(model, (same, terms) -> RateDerivatives.byEveryCell(same, terms, same.channels()));
        eventDerivatives = new Lazy<>(
                model,
                (same, terms) -> same.events().stream()
                        .map(event -> RateDerivatives.byEveryCell(same, terms, event))
                        .toList());
        jacobianProduct = new Lazy<>(model, Equations::jacobianProduct);
        rateForm = new Lazy<>(model, (same, terms) -> RateForm.of(same));
        latentCells = new Lazy<>(model, LatentCells::new);
        linearisation = new Lazy<>(model, Linearisation::new);
        outputPrograms = new Lazy<>(model, OutputPrograms::new);
        tallyCells = new Lazy<>(model, Populations::findTallyCells);
        parametersOfDynamics = new Lazy<>(model, (same, terms) -> same.findParametersOfDynamics());
        unmixedGroupWarnings = new Lazy<>(model, ModelWarnings::unmixedGroups);
        infectedCellNames = new Lazy<>(
                model,
                (same, terms) -> Arrays.stream(Model.firstStages(same.declared().infected()))
                        .mapToObj(same::cellName)
                        .toList());
    }

    public Equations.Slopes slopes() {
        return slopes.get();
    }

    /**
     * The {@link TaylorSeries} of the solution, if the equations are suitable.
     *
     * @param counting whether the state holds the switches and the counters after the cells
     */
    public Optional<Program> series(boolean counting) {
        return (counting ? countingSeries : seriesOfCells).get();
    }

    /** Values that change whenever the state carries some rate across a kink or a jump. */
    public Program branches() {
        return branches.get();
    }

    public Equations.Form form() {
        return form.get();
    }

    /** Every channel's rate to within rounding, computed with fewer divisions. */
    public Program quickRates() {
        return quickRates.get();
    }

    /** The derivative of every channel's rate by every cell. */
    public RateDerivatives rateDerivatives() {
        return rateDerivatives.get();
    }

    /** For each event, the derivative of every amount that it moves by every cell. */
    public List<RateDerivatives> eventDerivatives() {
        return eventDerivatives.get();
    }

    /** The Jacobian of the cells' slopes times a vector. The program's state holds the cells, and then that vector. */
    public Program jacobianProduct() {
        return jacobianProduct.get();
    }

    public RateForm rateForm() {
        return rateForm.get();
    }

    public LatentCells latentCells() {
        return latentCells.get();
    }

    public Linearisation linearisation() {
        return linearisation.get();
    }

    public OutputPrograms outputPrograms() {
        return outputPrograms.get();
    }

    /**
     * The ascending cells of the compartments that no rate reads and nobody leaves, such as a tally of deaths.
     * The caller must not change the array.
     */
    public int[] tallyCells() {
        return tallyCells.get();
    }

    /** The parameters that the flows, the events, the times and {@code initial} read. */
    List<Term> parametersOfDynamics() {
        return parametersOfDynamics.get();
    }

    /** A warning for each group along which people move but infection does not. */
    public List<String> unmixedGroupWarnings() {
        return unmixedGroupWarnings.get();
    }

    /** The name of each cell of the infected compartments, such as {@code I.child}, once for all its stages. */
    public List<String> infectedCellNames() {
        return infectedCellNames.get();
    }

    /** A value that is made from a model's terms on first use, by one thread. */
    private static final class Lazy<T> {
        private final Model model;
        private final BiFunction<Model, Terms, T> maker;
        private volatile @Nullable T value;

        Lazy(Model model, BiFunction<Model, Terms, T> maker) {
            this.model = model;
            this.maker = maker;
        }

        T get() {
            T known = value;
            return known != null ? known : model.withTerms(this::makeOnce);
        }

        private T makeOnce(Terms terms) {
            T known = value;
            if (known == null) {
                known = maker.apply(model, terms);
                value = known;
            }
            return known;
        }
    }
}
