package org.episweep.solvers.compartment.model.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Equations;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Latency;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.RateDerivatives;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Lanes;
import org.episweep.solvers.numerics.ode.OdeSystem;
import org.episweep.solvers.numerics.ode.Timeline;
import org.jspecify.annotations.Nullable;

/** A model's differential equations at one point. It is for one thread. */
public final class Dynamics implements OdeSystem {
    /** Past this size, the stiffness is judged from the rates per head, without a Jacobian. */
    private static final int MAX_DIFFERENTIATED = 40;

    /** A product of smaller amounts underflows, so they keep no digits. The infected do, for as long as they have hosts. */
    private static final double VANISHED = 1e-120;

    private final BoundModel bound;
    private final Model model;
    private final boolean counting;
    private final boolean checked;
    private final int[] frozen;
    private final Program.Evaluator slopes;
    private final Rates rates;
    private final @Nullable RateCheck check;
    private final Latency latency;
    private @Nullable Draining draining;
    private boolean drains;
    private @Nullable Linear linear;
    private Program.@Nullable Evaluator tangent;
    private double[] withChange = {};
    private List<Impulse> impulses = List.of();
    private List<EventSchedule.Moment> moments = List.of();

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Linear(Jacobian jacobian, Program.Evaluator derivatives, double[] values) {}

    private Dynamics(BoundModel bound, boolean counting, boolean checked, int[] frozen) {
        this.bound = bound;
        this.counting = counting;
        this.checked = checked;
        this.frozen = frozen;
        model = bound.model();
        Equations.Slopes programs = model.derived().slopes();
        slopes = bound.evaluator(counting ? programs.counting() : programs.ofCells());
        rates = new Rates(bound);
        latency = model.derived().latency();
        if (model.derived().rateForm().mayDrain()) {
            draining = new Draining(bound);
        }
        check = checked && draining == null ? new RateCheck(model, rates) : null;
    }

    /** One equation for each cell, with the events at the marks of {@link BoundModel#cycle}. These cells do not change. */
    public static Dynamics of(BoundModel bound, int[] frozen) {
        return new Dynamics(bound, false, true, frozen);
    }

    /** One for each cell, each switch and each count. */
    public static Dynamics counting(BoundModel bound) {
        return new Dynamics(bound, true, true, new int[0]);
    }

    /** The same equations, for the guesses of a search, at which a rate may well be negative. */
    public Dynamics unchecked() {
        return new Dynamics(bound, counting, false, frozen);
    }

    public boolean isFrozen(int cell) {
        return Arrays.binarySearch(frozen, cell) >= 0;
    }

    /** See {@link Program.Evaluator#release}. */
    public void release() {
        slopes.release();
        rates.release();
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
        return draining != null ? size() : model.derived().slopes().read();
    }

    @Override
    public Sparsity sparsity() {
        return linear().jacobian().sparsity;
    }

    @Override
    public void slope(double t, double[] y, double[] out) {
        if (drains && draining != null) {
            draining.slope(t, y, out);
        } else {
            slopes.at(t, y, out);
        }
        freeze(out);
    }

    @Override
    public void jacobian(double t, double[] y, double[] out) {
        Linear parts = linear();
        parts.derivatives().at(t, y, parts.values());
        parts.jacobian().fill(parts.values(), out);
        for (int entry = 0; entry < out.length && (frozen.length > 0 || drains); entry++) {
            int row = sparsity().row(entry);
            out[entry] = isFrozen(row) || (drains && row < model.size() && y[row] <= 0) ? 0 : out[entry];
        }
    }

    @Override
    public void product(double t, double[] y, double[] change, double[] out) {
        if (tangent == null) {
            tangent = bound.evaluator(model.derived().jacobianProduct());
            withChange = new double[2 * model.size()];
        }
        System.arraycopy(y, 0, withChange, 0, model.size());
        System.arraycopy(change, 0, withChange, model.size(), model.size());
        tangent.at(t, withChange, out);
        freeze(out);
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
        happen(mark, y, impulse -> {});
    }

    @Override
    public List<Jump> jumpSlopes(int mark, double[] y) {
        List<Jump> jumps = new ArrayList<>();
        double[] state = y.clone();
        happen(
                mark,
                state,
                impulse -> jumps.add(impulse.slopes(moments.get(mark).time(), state)));
        return jumps;
    }

    /** Makes the events of a mark happen, showing each to the observer just before. */
    public void happen(int mark, double[] y, Consumer<Impulse> observer) {
        if (impulses.isEmpty()) {
            impulses = Impulse.all(bound);
            moments = bound.agenda().inPeriod(bound.period().orElseThrow());
        }
        for (int event : moments.get(mark).events()) {
            observer.accept(impulses.get(event));
            impulses.get(event).apply(moments.get(mark).time(), y);
        }
        freeze(y);
    }

    @Override
    public boolean inspect(double t, double[] y) {
        if (draining == null) {
            if (check != null) {
                check.at(t, y);
            }
            return false;
        }
        double[] now = checked ? rates.at(t, y) : rates.unchecked(t, y);
        boolean before = drains;
        drains = draining.isAt(t, y, now);
        return drains != before;
    }

    @Override
    public String trouble(double t, double[] y) {
        return new FailureDiagnosis(bound).at(t, y);
    }

    /** The sizes that changes to a state are measured against. An empty cell has none, unless it is a latent one. */
    public double[] sizes(double[] state) {
        double[] sizes = state.clone();
        latency.coarsen(sizes);
        return sizes;
    }

    @Override
    public void coarsen(double[] measures) {
        latency.coarsen(measures);
        if (Lanes.of(model.size()).allReach(measures, model.size(), VANISHED)) {
            return;
        }
        boolean anyLeft = false;
        for (int cell = 0, cells = model.size(); cell < cells; cell++) {
            anyLeft |= measures[cell] >= VANISHED;
            measures[cell] = measures[cell] < VANISHED && model.type(cell) < 0 ? VANISHED : measures[cell];
        }
        if (!anyLeft) {
            Arrays.fill(measures, 0, model.size(), VANISHED);
        }
    }

    @Override
    public int[] linearWhenTiny() {
        return model.infected();
    }

    /** Whether a rate jumps along this solution because a compartment passes some value, which no Jacobian shows. */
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

    private void freeze(double[] values) {
        for (int cell : frozen) {
            values[cell] = 0;
        }
    }

    private Linear linear() {
        if (linear == null) {
            RateDerivatives derivatives = model.derived().rateDerivatives();
            linear = new Linear(
                    new Jacobian(model, model.channels(), bound.links(), derivatives, counting),
                    bound.evaluator(derivatives.program()),
                    new double[derivatives.count()]);
        }
        return linear;
    }
}
