package org.episweep.solvers.compartment.course;

/** What a {@link RunMonitor} remembers about one run: the summaries so far, and the memory of the switches. */
public final class MonitorState {
    final RunningSummaries summaries;
    final Switches switches;

    /** When each {@code value_at} or {@code final} is to be read: infinite for the end of the run, and NaN once read. */
    final double[] sampleTimes;

    /** The values read at those times, element by element, with NaN for those not read. */
    final double[] samples;

    /** The earliest of the sample times that are still to come. */
    double nextSampleTime;

    MonitorState(RunningSummaries summaries, Switches switches, double[] sampleTimes, double[] samples) {
        this.summaries = summaries;
        this.switches = switches;
        this.sampleTimes = sampleTimes;
        this.samples = samples;
        nextSampleTime = Double.POSITIVE_INFINITY;
        for (double time : sampleTimes) {
            nextSampleTime = time < nextSampleTime ? time : nextSampleTime;
        }
    }

    /** Updates the summaries with arguments that stay constant from a time for some length. */
    public void accumulateConstant(double time, double length, double[] arguments) {
        summaries.accumulateConstant(time, length, arguments);
    }

    /** The earliest time at which a {@code value_at} is still to be read, or infinity. */
    public double nextSampleTime() {
        return nextSampleTime;
    }

    /** Returns a copy that shares nothing mutable with this state. */
    public MonitorState copy() {
        MonitorState copy = new MonitorState(
                new RunningSummaries(summaries), new Switches(switches), sampleTimes.clone(), samples.clone());
        copy.nextSampleTime = nextSampleTime;
        return copy;
    }

    /** Overwrites this state with that of another run, which must be of the same point and pass. */
    public void copyFrom(MonitorState other) {
        summaries.copyFrom(other.summaries);
        switches.copyFrom(other.switches);
        System.arraycopy(other.sampleTimes, 0, sampleTimes, 0, sampleTimes.length);
        System.arraycopy(other.samples, 0, samples, 0, samples.length);
        nextSampleTime = other.nextSampleTime;
    }
}
