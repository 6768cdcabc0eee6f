package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations;

/** The times of a model's events at one point. Times within the {@link TimeTolerance} of each other are merged. */
public final class EventSchedule {
    private static final int MAX_MOMENTS = 5_000_000;

    /** An interval divides the period if their ratio is within this share of a whole number. */
    private static final double DIVISION_ROUNDING = 1e-12;

    private final List<Declarations.Event> events;
    private final double[] firsts;
    private final double[] intervals;
    private final boolean onlyRepeating;

    /** A time, and the indices of the events that happen then, in the order that the file lists them. */
    public record Moment(double time, List<Integer> events) {}

    /**
     * Reads and checks the events' times.
     *
     * @param constants each event's first time and then its interval, which is infinite if it happens once
     * @param onlyRepeating whether a cycle leaves out the events that do not repeat, and does not refuse them
     */
    EventSchedule(List<Declarations.Event> events, PrimitiveIterator.OfDouble constants, boolean onlyRepeating) {
        this.onlyRepeating = onlyRepeating;
        this.events = events;
        firsts = new double[events.size()];
        intervals = new double[events.size()];
        for (int i = 0; i < firsts.length; i++) {
            Declarations.Event event = events.get(i);
            firsts[i] = constants.nextDouble();
            intervals[i] = constants.nextDouble();
            if (!(firsts[i] > Double.NEGATIVE_INFINITY)) {
                throw ModelMistake.of(
                        new Declarations.LocatedTerm(event.at(), event.location()),
                        "the time of " + event.label() + " is " + Words.number(firsts[i]) + "; it must be a number");
            }
            if (!(intervals[i] > 0)) {
                throw ModelMistake.of(
                        new Declarations.LocatedTerm(event.every().orElseThrow(), event.location()),
                        event.label() + " happens every " + Words.number(intervals[i]) + "; that must be above 0");
            }
        }
    }

    /** Whether the event with this index happens again and again. */
    public boolean repeats(int event) {
        return Double.isFinite(firsts[event]) && Double.isFinite(intervals[event]);
    }

    /** Returns the moments of a run from one time to another, both included. */
    public List<Moment> between(double from, double to) {
        return moments(firsts, from, to);
    }

    /** Returns the moments between two times, both included, as if every event had always been repeating. */
    public List<Moment> recurring(double from, double to) {
        return moments(
                IntStream.range(0, firsts.length)
                        .mapToDouble(i -> firsts[i] - intervals[i] * Math.ceil((firsts[i] - from) / intervals[i]))
                        .toArray(),
                from,
                to);
    }

    /** Returns the moments of one period, after time 0 and up to its end. Every event must repeat with the period. */
    public List<Moment> inPeriod(double period) {
        for (int i = 0; i < firsts.length; i++) {
            double times = period / intervals[i];
            if ((repeats(i) || !onlyRepeating)
                    && !(times > 0.5
                            && Math.abs(times - Math.rint(times)) <= DIVISION_ROUNDING * times
                            && Double.isFinite(firsts[i]))) {
                throw new ModelMistake(
                        events.get(i).location(),
                        events.get(i).label() + " happens every " + Words.number(intervals[i]) + " from "
                                + Words.number(firsts[i]) + ", which does not repeat with the period of "
                                + Words.number(period) + "; the interval must divide it");
            }
        }
        return recurring(0, period).stream().filter(moment -> moment.time() > 0).toList();
    }

    /** Adds a moment without events at each of some times that has no moment yet. */
    public static List<Moment> withStops(List<Moment> moments, double[] stops, TimeTolerance tolerance) {
        NavigableMap<Double, Moment> byTime = new TreeMap<>();
        moments.forEach(moment -> byTime.put(moment.time(), moment));
        for (double stop : stops) {
            if (byTime.subMap(stop - tolerance.sameTime(), true, stop + tolerance.sameTime(), true)
                    .isEmpty()) {
                byTime.put(stop, new Moment(stop, List.of()));
            }
        }
        return List.copyOf(byTime.values());
    }

    /** Returns the times of {@link #inPeriod}. */
    double[] phases(double period) {
        return inPeriod(period).stream().mapToDouble(Moment::time).toArray();
    }

    /**
     * Lists the moments between two times, given each event's first time. A time next to either end is moved onto it.
     */
    private List<Moment> moments(double[] starts, double from, double to) {
        double sameTime = TimeTolerance.between(from, to).sameTime();
        NavigableMap<Double, List<Integer>> byTime = new TreeMap<>();
        for (int i = 0; i < starts.length; i++) {
            boolean once = Double.isInfinite(intervals[i]);
            for (double k = once ? 0 : Math.max(0, Math.ceil((from - sameTime - starts[i]) / intervals[i]));
                    k == 0 || !once;
                    k++) {
                double time = k == 0 ? starts[i] : starts[i] + k * intervals[i];
                if (!(time <= to + sameTime)) {
                    break;
                }
                if (!once && (to - time) / intervals[i] + byTime.size() > MAX_MOMENTS) {
                    throw new SolveFailedException("the run holds more than the limit of " + Words.count(MAX_MOMENTS)
                            + " events; shorten it, or make " + events.get(i).label() + " a flow");
                }
                if (time >= from - sameTime) {
                    Double near = byTime.ceilingKey(time - sameTime);
                    byTime.computeIfAbsent(
                                    time <= from + sameTime
                                            ? from
                                            : time >= to - sameTime
                                                    ? to
                                                    : near != null && near <= time + sameTime ? near : time,
                                    at -> new ArrayList<>())
                            .add(i);
                }
            }
        }
        return byTime.entrySet().stream()
                .map(moment -> new Moment(moment.getKey(), moment.getValue()))
                .toList();
    }
}
