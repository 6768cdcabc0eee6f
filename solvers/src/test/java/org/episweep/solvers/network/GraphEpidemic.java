package org.episweep.solvers.network;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** Epidemics on one configuration-model graph, event by event. It shares no code with the solvers. */
final class GraphEpidemic {
    private record Contact(double time, int person) {}

    private final int[] firstStub;
    private final int[] neighbour;
    private final Random random;

    GraphEpidemic(int people, ToIntFunction<Random> degree, Random random) {
        this.random = random;
        firstStub = new int[people + 1];
        for (int person = 0; person < people; person++) {
            firstStub[person + 1] = firstStub[person] + degree.applyAsInt(random);
        }
        firstStub[people] += firstStub[people] % 2;
        int[] owners = new int[firstStub[people]];
        for (int person = 0; person < people; person++) {
            Arrays.fill(owners, firstStub[person], firstStub[person + 1], person);
        }
        for (int i = owners.length - 1; i > 0; i--) {
            int j = random.nextInt(i + 1);
            int owner = owners[i];
            owners[i] = owners[j];
            owners[j] = owner;
        }
        neighbour = new int[owners.length];
        int[] next = firstStub.clone();
        for (int i = 0; i < owners.length; i++) {
            neighbour[next[owners[i]]++] = owners[i ^ 1];
        }
    }

    /**
     * The times of the first so many infections, or of all if the epidemic ends before that.
     *
     * @param course draws a case, which then draws the delay to its first contact along each edge, infinite for none
     */
    double[] infectionTimes(Function<Random, DoubleSupplier> course, int seeds, int most) {
        PriorityQueue<Contact> pending = new PriorityQueue<>(Comparator.comparingDouble(Contact::time));
        for (int seed = 0; seed < seeds; seed++) {
            pending.add(new Contact(0, random.nextInt(firstStub.length - 1)));
        }
        BitSet infected = new BitSet();
        double[] times = new double[most];
        int cases = 0;
        while (cases < most && !pending.isEmpty()) {
            Contact contact = pending.remove();
            if (!infected.get(contact.person())) {
                infected.set(contact.person());
                times[cases++] = contact.time();
                DoubleSupplier delays = course.apply(random);
                for (int stub = firstStub[contact.person()]; stub < firstStub[contact.person() + 1]; stub++) {
                    double delay = delays.getAsDouble();
                    if (Double.isFinite(delay) && !infected.get(neighbour[stub])) {
                        pending.add(new Contact(contact.time() + delay, neighbour[stub]));
                    }
                }
            }
        }
        return Arrays.copyOf(times, cases);
    }
}
