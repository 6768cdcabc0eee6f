package org.episweep.solvers.compartment.particles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.episweep.solvers.capability.Particles;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.compartment.stochastic.Bands;
import org.episweep.solvers.compartment.stochastic.Ensemble;
import org.episweep.solvers.compartment.stochastic.RunPlan;
import org.episweep.solvers.compartment.stochastic.RunState;
import org.episweep.solvers.compartment.stochastic.RunStepper;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.random.Genealogy;
import org.jspecify.annotations.Nullable;

/** The particles of a compartment model. Besides the read-outs, they show the rows of bands and paths, and how each particle ended. */
public final class ModelParticles implements Particles {
    /** Receives the results. */
    public interface Report {
        /** The times of the rows of bands and paths, which are none if neither is wanted. */
        double[] rowTimes();

        /** Receives the spread at each row time, given the data up to then. Null if bands are not wanted. */
        Bands.@Nullable Reader bands();

        boolean wantsPaths();

        /** Receives one row of the history of a particle that has reached the end. */
        void addToPath(long particle, double time, double[] row);

        void add(Ensemble.Ending ending);

        /** Is called after the last ending. */
        void finish();
    }

    private final BoundModel bound;
    private final RunPlan plan;
    private final Report report;
    private final RunStepper stepper;
    private final MemoryShare memory;
    private final ParticleStates states;

    /** A reader for each schedule, followed by one for the rows if there are any. */
    private final ParticleReader[] readers;

    private final @Nullable Genealogy paths;
    private final double sameTime;
    private double time;
    private int nextRow;

    /**
     * Makes the particles at their start, unless they would not fit the memory.
     *
     * @param schedules the times at which the read-outs will be read, each of which ends a step
     */
    public ModelParticles(
            BoundModel bound, RunPlan plan, double[] start, double[][] schedules, int numbersOfCaller, Report report) {
        this.bound = bound;
        this.plan = plan;
        this.report = report;
        time = plan.startTime();
        sameTime = TimeTolerance.between(plan.startTime(), plan.endTime()).sameTime();
        Model model = bound.model();
        LanePrograms programs = LanePrograms.of(model);
        stepper = new RunStepper(
                bound,
                plan,
                start,
                Arrays.stream(schedules).flatMapToDouble(Arrays::stream).toArray());
        List<Program> read = new ArrayList<>(Collections.nCopies(schedules.length, programs.readouts()));
        if (report.rowTimes().length > 0) {
            read.add(programs.row());
        }
        boolean inLanes = RunsInLanes.suits(model, plan);
        double numbers = numbersOfCaller
                + read.stream()
                        .mapToDouble(program -> ParticleReader.numbersOfParticle(model, program, programs.lanes()))
                        .sum()
                + (report.bands() == null ? 0 : 1);
        memory = new MemoryShare(
                plan.replicates(),
                Double.BYTES * numbers
                        + (inLanes ? RunsInLanes.bytesOfParticle(model) : SeparateRuns.bytesOfParticle(model)));
        try {
            states = inLanes
                    ? new RunsInLanes(bound, stepper, plan, programs)
                    : new SeparateRuns(stepper, plan, programs.lanes());
            readers = read.stream()
                    .map(program -> new ParticleReader(bound, program, programs.lanes(), count()))
                    .toArray(ParticleReader[]::new);
            paths = report.wantsPaths() ? new Genealogy(count()) : null;
        } catch (RuntimeException | Error failure) {
            memory.close();
            throw failure;
        }
    }

    @Override
    public int count() {
        return (int) plan.replicates();
    }

    @Override
    public void advanceTo(double until) {
        // A row at a time of the data is shown only once the filter has weighed them, and so in the next call.
        showRowsBefore(until - sameTime);
        states.advance(until);
        time = until;
    }

    @Override
    public double[][] read(int schedule) {
        return readers[schedule].read(states, time);
    }

    @Override
    public void copy(int from, int to) {
        states.copy(from, to);
        for (ParticleReader reader : readers) {
            reader.copy(from, to);
        }
        if (paths != null) {
            paths.copy(from, to);
        }
    }

    @Override
    public void finish() {
        showRowsBefore(Double.POSITIVE_INFINITY);
        states.advance(plan.endTime());
        for (int particle = 0; particle < count(); particle++) {
            RunState run = states.atEnd(particle);
            double stopTime = Double.isNaN(run.extinctAt) ? plan.endTime() : run.extinctAt;
            report.add(new Ensemble.Ending(
                    particle,
                    Math.max(0, run.infections),
                    run.peak,
                    stopTime,
                    false,
                    run.infected == 0,
                    outputsOf(run)));
            List<double[]> history = paths == null ? List.of() : paths.historyOf(particle);
            for (int row = 0; row < history.size(); row++) {
                report.addToPath(particle, report.rowTimes()[row], history.get(row));
            }
        }
        report.finish();
    }

    @Override
    public void close() {
        memory.close();
    }

    /** A particle's history cannot be run a second time, so a summary that reads another has no value. */
    private double[] outputsOf(RunState run) {
        Declarations.Reporting reporting = bound.model().declared().reporting();
        if (reporting.outputs().isEmpty()) {
            return new double[0];
        }
        stepper.finish(run);
        for (Declarations.Summary summary : reporting.summaries()) {
            if (summary.pass() > 0) {
                Arrays.fill(
                        run.counts, summary.result().first(), summary.result().end(), Double.NaN);
            }
        }
        return bound.model().derived().outputPrograms().outputs(bound, run.counts);
    }

    private void showRowsBefore(double limit) {
        double[] times = report.rowTimes();
        for (; nextRow < times.length && times[nextRow] < limit; nextRow++) {
            states.advance(times[nextRow]);
            double[][] columns = readers[readers.length - 1].read(states, times[nextRow]);
            for (int particle = 0; paths != null && particle < count(); particle++) {
                double[] row = new double[columns.length];
                for (int i = 0; i < row.length; i++) {
                    row[i] = columns[i][particle];
                }
                paths.append(particle, row);
            }
            Bands.Reader bands = report.bands();
            for (int i = 0; bands != null && i < columns.length; i++) {
                Bands.show(times[nextRow], i, columns[i], 0, count(), bands);
            }
        }
    }
}
