package org.episweep.solvers.compartment.stochastic;

import java.util.Objects;
import org.episweep.solvers.compartment.course.MonitorState;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.jspecify.annotations.Nullable;

/**
 * Everything on which the future of one random run depends, apart from its random numbers. A {@link RunStepper} makes
 * states and advances them. A copy that is given the same random numbers continues exactly as its original does.
 *
 * <p>The fields are public because the code from {@link EventLoopSource} reads and writes them by name.
 */
public final class RunState {
    /** The model's whole state vector: cells, switches, counts of flows, windows of {@code new} and summaries' results. */
    public final double[] counts;

    /** The stream for the call in progress. The stepper sets it on every call, so it is no part of the run's state. */
    public RandomDraws random;

    /** The run stops once this many are infected. */
    public final double outbreakThreshold;

    /** The run stops once no more than this many are infected. It is negative if the run carries on with nobody infected. */
    public double extinctionThreshold;

    /** The time of the last change to the counts, or of the last step. */
    public double time;

    /**
     * The exponential variate, with mean 1, that times the next change. It is drawn ahead, so that pausing to look at a
     * run never changes its course.
     */
    public double unitWait;

    /** The number infected at present. */
    public double infected;

    /** The most infected at one time so far. */
    public double peak;

    /** The new infections so far. */
    public double infections;

    /** When infection died out for good in a run that has carried on regardless, and otherwise NaN. */
    public double extinctAt = Double.NaN;

    /** Which pass over the replicate this is, from 0. An output that reads another summary needs a further pass. */
    final int pass;

    /** The index of the next moment in the schedule of the model's events. */
    int nextMoment;

    /** The index of the next time at which a switch's condition or a summary's argument jumps by itself. */
    int nextCut;

    /** The time up to which the switches and the summaries have been updated. */
    double monitoredUntil;

    /** Whether a switch, a summary or a window must see every change. */
    boolean monitorsEveryChange;

    /** When infection died out, while a scheduled event may still bring it back. Otherwise NaN. */
    double dormantSince = Double.NaN;

    /** Whether {@link #continueAfterExtinction} has been called. */
    boolean ignoresExtinction;

    /** The events or steps so far, which count against {@link SteppingMethod#MAX_WORK}. */
    long work;

    /** The amount of work at which the limit and cancellation are next checked. */
    long nextWorkCheck;

    /** What the method carries between steps. It is immutable, so copies share it. It is null until the run has begun. */
    SteppingMethod.@Nullable Snapshot methodSnapshot;

    /** Null if the model has no switches and no summaries. */
    final @Nullable MonitorState monitorState;

    /** Null if the model does not use {@code new}. */
    final @Nullable CountWindows windows;

    private final Model model;

    /** Takes over {@code counts}, {@code monitorState} and {@code windows}. The stepper sets the remaining fields. */
    RunState(
            Model model,
            int pass,
            double[] counts,
            double outbreakThreshold,
            @Nullable MonitorState monitorState,
            @Nullable CountWindows windows,
            RandomDraws random) {
        this.model = model;
        this.pass = pass;
        this.counts = counts;
        this.outbreakThreshold = outbreakThreshold;
        this.monitorState = monitorState;
        this.windows = windows;
        this.random = random;
    }

    /** Returns a copy that can be advanced without affecting this state, by any stepper for the same point and plan. */
    public RunState copy() {
        RunState copy = new RunState(
                model,
                pass,
                counts.clone(),
                outbreakThreshold,
                monitorState == null ? null : monitorState.copy(),
                windows == null ? null : new CountWindows(windows),
                random);
        copy.copyScalarsFrom(this);
        return copy;
    }

    /** Overwrites this state with another of the same point, plan and pass, reusing this state's arrays. */
    @SuppressWarnings("ReferenceEquality")
    public void copyFrom(RunState other) {
        if (other == this) {
            return;
        }
        if (other.model != model || other.pass != pass) {
            throw new IllegalArgumentException("the states are of different models or passes");
        }
        System.arraycopy(other.counts, 0, counts, 0, counts.length);
        if (monitorState != null) {
            monitorState.copyFrom(Objects.requireNonNull(other.monitorState));
        }
        if (windows != null) {
            windows.copyFrom(Objects.requireNonNull(other.windows));
        }
        copyScalarsFrom(other);
    }

    /** Copies every field that holds a number, a flag or an immutable value. */
    private void copyScalarsFrom(RunState other) {
        extinctionThreshold = other.extinctionThreshold;
        time = other.time;
        unitWait = other.unitWait;
        infected = other.infected;
        peak = other.peak;
        infections = other.infections;
        nextMoment = other.nextMoment;
        nextCut = other.nextCut;
        monitoredUntil = other.monitoredUntil;
        monitorsEveryChange = other.monitorsEveryChange;
        dormantSince = other.dormantSince;
        extinctAt = other.extinctAt;
        ignoresExtinction = other.ignoresExtinction;
        work = other.work;
        nextWorkCheck = other.nextWorkCheck;
        methodSnapshot = other.methodSnapshot;
    }

    /** For a run that has stopped, the time at which infection died out for good or reached the outbreak threshold. */
    public double stopTime() {
        return Double.isNaN(dormantSince) ? time : dormantSince;
    }

    /** Lets the run go on with nobody infected, since births, deaths and other flows continue. */
    public void continueAfterExtinction() {
        ignoresExtinction = true;
        extinctionThreshold = -1;
    }

    /** Whether infection has died out or reached the outbreak threshold, so that advancing the run does nothing. */
    public boolean isStopped() {
        return infected <= extinctionThreshold || infected >= outbreakThreshold;
    }

    /** Shows the summaries the time since they were last updated, in which their arguments were constant. Generated code calls this. */
    public void accumulateUntil(double end, double[] arguments) {
        Objects.requireNonNull(monitorState).accumulateConstant(monitoredUntil, end - monitoredUntil, arguments);
        monitoredUntil = end;
    }

    /** Moves one person along the channel in whose part of the total rate the mark falls, if rounding leaves one. */
    void fire(double[] rates, Links links, double mark) {
        double sum = 0;
        for (int channel = 0; channel < rates.length; channel++) {
            sum += rates[channel];
            if (mark < sum) {
                fire(channel, links);
                return;
            }
        }
    }

    /** Moves one person along a channel, choosing at random among its links, and returns the cell that they reach. */
    int fire(int channel, Links links) {
        int link = links.start(channel);
        int last = links.start(channel + 1) - 1;
        for (double mark = link < last ? random.uniform() : 0; link < last && mark >= links.share(link); link++) {
            mark -= links.share(link);
        }
        int from = model.channels().from(channel);
        int to = links.to(link);
        if (from != Channels.OUTSIDE) {
            counts[from] -= 1;
        }
        if (to != Channels.OUTSIDE) {
            counts[to] += 1;
        }
        if (links.counter(link) >= 0) {
            counts[links.counter(link)] += 1;
        }
        recordMove(links.infections(link), links.moreInfected(link));
        return to;
    }

    /** Adds one move's effect to the number of infections, the number infected and its peak. */
    void recordMove(int newInfections, int moreInfected) {
        infections += newInfections;
        infected += moreInfected;
        peak = infected > peak ? infected : peak;
    }

    /** Recomputes the number infected from the counts, and updates its peak. */
    void recountInfected() {
        infected = model.infectedIn(counts);
        peak = infected > peak ? infected : peak;
    }
}
