package org.episweep.solvers.compartment.model.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Equations;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.LatentCells;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.RateDerivatives;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.StepCode;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.OdeSystem;
import org.episweep.solvers.numerics.ode.SeriesExpansion;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.ode.UnrolledStep;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;
import org.jspecify.annotations.Nullable;

/** A model's differential equations at one point. It is for one thread. */
public final class Dynamics implements OdeSystem {
    /** With more equations than this, stiffness is judged from the rates per head, without a Jacobian. */
    private static final int MAX_DIFFERENTIATED = 40;

    /**
     * Errors in a count below this are measured against this, since products of smaller counts underflow. Infected
     * cells are exempt for as long as any cell is larger.
     */
    private static final double SMALLEST_SIZE = 1e-120;

    private final BoundModel bound;
    private final Model model;
    /** Whether the state holds the switches and the counters after the cells. */
    private final boolean counting;
    /** Whether a negative or undefined rate is a failure. */
    private final boolean checked;
    /** The ascending cells that are held constant. */
    private final int[] frozen;

    private final Program.Evaluator slopes;
    private final StepCode stepCode;
    private @Nullable UnrolledStep unrolledStep;
    private final @Nullable SeriesExpansion expansion;
    private final int read;

    private final Rates rates;
    /** Null unless the rates are {@link #checked}. */
    private final @Nullable RateCheck check;

    private final LatentCells latentCells;
    /** Null unless some flow could keep its size as its compartment empties. */
    private @Nullable Draining draining;
    /** Whether such a flow is holding a compartment empty at present. */
    private boolean drains;

    private @Nullable BranchValues branches;
    private @Nullable JacobianParts jacobianParts;
    private Program.@Nullable Evaluator jacobianProduct;
    private double[] withChange = {};
    private List<Impulse> impulses = List.of();
    private List<EventSchedule.Moment> moments = List.of();

    /** What the Jacobian needs, with a work array for the derivatives' values. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record JacobianParts(Jacobian jacobian, Program.Evaluator derivatives, double[] values) {}

    /** The program of {@link Derived#branches}, with work arrays for its values at the two ends of a step. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record BranchValues(Program.Evaluator evaluator, double[] before, double[] after) {}

    private Dynamics(BoundModel bound, boolean counting, boolean checked, int[] frozen) {
        this.bound = bound;
        this.counting = counting;
        this.checked = checked;
        this.frozen = frozen;
        model = bound.model();
        Equations.Slopes programs = model.derived().slopes();
        slopes = bound.evaluator(counting ? programs.counting() : programs.ofCells());
        stepCode = counting ? programs.countingStep() : programs.stepOfCells();

        Program series =
                frozen.length > 0 ? null : model.derived().series(counting).orElse(null);
        expansion = series == null ? null : bound.evaluator(series)::at;
        rates = new Rates(bound);
        latentCells = model.derived().latentCells();
        if (model.derived().rateForm().mayDrain()) {
            draining = new Draining(bound);
        }
        read = draining != null ? size() : programs.read();
        check = checked ? new RateCheck(bound, rates) : null;
    }

    /**
     * Returns one equation for each cell, with the events at the marks of {@link BoundModel#cycle}.
     *
     * @param frozen the ascending cells to hold constant
     */
    public static Dynamics of(BoundModel bound, int[] frozen) {
        return new Dynamics(bound, false, true, frozen);
    }

    /** Returns one equation for each cell, each switch and each counter. The caller makes the events happen. */
    public static Dynamics counting(BoundModel bound) {
        return new Dynamics(bound, true, true, new int[0]);
    }

    /** Returns these equations without the checks on the rates, for a search whose guesses may make a rate negative. */
    public Dynamics unchecked() {
        return new Dynamics(bound, counting, false, frozen);
    }

    public boolean isFrozen(int cell) {
        return Arrays.binarySearch(frozen, cell) >= 0;
    }

    @Override
    public Backend backend() {
        return bound.backend();
    }

    /** The largest rate of any channel at a state, which sets the size of the rounding errors in the slope. */
    public double largestRate(double t, double[] y) {
        return Spectrum.largest(rates.unchecked(t, y));
    }

    public BoundModel bound() {
        return bound;
    }

    @Override
    public int size() {
        return counting ? model.countedSize() : model.size();
    }

    @Override
    public int amounts() {
        return model.size();
    }

    @Override
    public int read() {
        return read;
    }

    @Override
    public @Nullable UnrolledStep unrolledStep() {
        if (drains || frozen.length > 0) {
            return null;
        }
        if (unrolledStep == null) {
            UnrolledStep.Code code = stepCode.forNextStep();
            unrolledStep = code == null ? null : new UnrolledStep(code, slopes.slots());
        }
        return unrolledStep;
    }

    @Override
    public @Nullable SeriesExpansion expansion() {
        return drains ? null : expansion;
    }

    @Override
    public boolean changesBranch(double t, double[] y, double laterTime, double[] later) {
        Program program = model.derived().branches();
        if (program.outputs().isEmpty()) {
            return false;
        }
        if (branches == null) {
            int count = program.outputSlots().length;
            branches = new BranchValues(bound.evaluator(program), new double[count], new double[count]);
        }
        branches.evaluator().at(t, y, branches.before());
        branches.evaluator().at(laterTime, later, branches.after());
        return !Arrays.equals(branches.before(), branches.after());
    }

    @Override
    public boolean needsCloseInspection() {
        return check != null && !check.keepsSigns();
    }

    @Override
    public Sparsity sparsity() {
        return jacobianParts().jacobian().sparsity;
    }

    @Override
    public void slope(double t, double[] y, double[] out) {
        if (drains && draining != null) {
            draining.slope(t, y, out);
        } else {
            slopes.at(t, y, out);
        }
        zeroFrozen(out);
    }

    @Override
    public void jacobian(double t, double[] y, double[] out) {
        JacobianParts parts = jacobianParts();
        parts.derivatives().at(t, y, parts.values());
        parts.jacobian().fill(parts.values(), out);
        for (int entry = 0; entry < out.length && (frozen.length > 0 || drains); entry++) {
            int row = sparsity().row(entry);
            out[entry] = isFrozen(row) || (drains && row < model.size() && y[row] <= 0) ? 0 : out[entry];
        }
    }

    @Override
    public void product(double t, double[] y, double[] change, double[] out) {
        if (jacobianProduct == null) {
            jacobianProduct = bound.evaluator(model.derived().jacobianProduct());
            withChange = new double[2 * model.size()];
        }
        System.arraycopy(y, 0, withChange, 0, model.size());
        System.arraycopy(change, 0, withChange, model.size(), model.size());
        jacobianProduct.at(t, withChange, out);
        zeroFrozen(out);
    }

    @Override
    public double fastestRate(double t, double[] y) {
        if (size() <= MAX_DIFFERENTIATED) {
            return OdeSystem.super.fastestRate(t, y);
        }
        double[] now = rates.unchecked(t, y);
        double[] perHead = new double[model.size()];
        for (int channel = 0; channel < now.length; channel++) {
            int from = model.channels().from(channel);
            if (from != Channels.OUTSIDE && y[from] > 0) {
                perHead[from] += now[channel] / y[from];
            }
        }
        return Spectrum.largest(perHead);
    }

    @Override
    public void jump(int mark, double[] y) {
        applyEvents(mark, y, impulse -> {});
    }

    @Override
    public List<Jump> jumpSlopes(int mark, double[] y) {
        List<Jump> jumps = new ArrayList<>();
        double[] state = y.clone();
        applyEvents(
                mark,
                state,
                impulse -> jumps.add(impulse.jacobian(moments.get(mark).time(), state)));
        return jumps;
    }

    /**
     * Applies the events at one mark of the cycle to the state, showing each to the observer just before it happens.
     */
    public void applyEvents(int mark, double[] y, Consumer<Impulse> observer) {
        if (impulses.isEmpty()) {
            impulses = Impulse.all(bound);
            moments = bound.eventSchedule().inPeriod(bound.period().orElseThrow());
        }
        for (int event : moments.get(mark).events()) {
            observer.accept(impulses.get(event));
            impulses.get(event).apply(moments.get(mark).time(), y);
        }
        zeroFrozen(y);
    }

    @Override
    public boolean inspect(double t, double[] y) {
        if (draining == null) {
            if (check != null) {
                check.check(t, y);
            }
            return false;
        }
        double[] now = checked ? rates.at(t, y) : rates.unchecked(t, y);
        boolean before = drains;
        drains = draining.isDraining(t, y, now);
        return drains != before;
    }

    @Override
    public String diagnose(double t, double[] y) {
        return new FailureDiagnosis(bound).explain(t, y);
    }

    /**
     * Returns the size against which a change to each cell is measured. That is its count, or for a nearly empty latent
     * cell a share of the next stage's.
     */
    public double[] sizes(double[] state) {
        double[] sizes = state.clone();
        latentCells.raiseScales(sizes);
        return sizes;
    }

    @Override
    public void raiseScales(double[] measures) {
        latentCells.raiseScales(measures);
        if (TieredStepLoops.of(backend(), model.size()).allReach(measures, model.size(), SMALLEST_SIZE)) {
            return;
        }
        boolean anyLeft = false;
        for (int cell = 0, cells = model.size(); cell < cells; cell++) {
            anyLeft |= measures[cell] >= SMALLEST_SIZE;
            measures[cell] = measures[cell] < SMALLEST_SIZE && model.type(cell) < 0 ? SMALLEST_SIZE : measures[cell];
        }
        if (!anyLeft) {
            Arrays.fill(measures, 0, model.size(), SMALLEST_SIZE);
        }
    }

    @Override
    public int[] linearWhenTiny() {
        return model.infected();
    }

    /**
     * Whether a rate jumps along this solution because a compartment passes some value. No Jacobian shows such a jump.
     */
    public boolean switchesAlong(Curve curve) {
        Program jumps = model.derived().form().jumps();
        Timeline steps = curve.steps();
        double[] state = new double[size()];
        double[] first = {};
        Program.Evaluator evaluator = bound.evaluator(jumps);
        for (int piece = 0; piece < steps.pieces() && !jumps.outputs().isEmpty(); piece++) {
            double time = (steps.start(piece) + steps.end(piece)) / 2;
            curve.at(time, state);
            double[] positions = evaluator.interpret(time, state);
            first = piece == 0 ? positions : first;
            if (!Arrays.equals(first, positions)) {
                return true;
            }
        }
        return false;
    }

    /** Sets the entries of the frozen cells to 0. */
    private void zeroFrozen(double[] values) {
        for (int cell : frozen) {
            values[cell] = 0;
        }
    }

    /** Returns what the Jacobian needs, making it on the first call. */
    private JacobianParts jacobianParts() {
        if (jacobianParts == null) {
            RateDerivatives derivatives = model.derived().rateDerivatives();
            jacobianParts = new JacobianParts(
                    new Jacobian(model, model.channels(), bound.links(), derivatives, counting),
                    bound.evaluator(derivatives.program()),
                    new double[derivatives.count()]);
        }
        return jacobianParts;
    }
}
