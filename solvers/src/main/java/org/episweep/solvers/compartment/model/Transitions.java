package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.List;
import org.episweep.solvers.numerics.linear.Sparsity;

/**
 * Each way in which one type of infected drives a flow while infection is rare, with its place in the matrices F and V
 * of {@link Linearisation}.
 */
public final class Transitions {
    /**
     * One link of a channel, as it is driven by the cases of one type.
     *
     * @param rate the index in {@link Linearisation#perHead} of the channel's rate, of which this link takes
     *     {@code share}
     * @param type the type whose cases set the rate
     * @param from the type that the link takes a case from, or -1
     * @param to the type that the link adds a case to, or -1
     * @param loss the entry of F - V that the link lowers, or -1
     * @param gain the entry of F - V that the link raises, or -1
     */
    public record Transition(
            int channel,
            int rate,
            double share,
            boolean infection,
            int type,
            int from,
            int to,
            int loss,
            int gain,
            boolean readsTime,
            boolean readsState) {}

    private final Transition[] all;
    private final Sparsity sparsity;

    Transitions(Model model, RateDerivatives perHead, Links links) {
        Channels channels = model.channels();
        Sparsity.Builder places = new Sparsity.Builder(model.infected().length);
        List<Transition> found = new ArrayList<>();
        for (int i = 0; i < perHead.count(); i++) {
            int channel = perHead.channel(i);
            int type = model.type(perHead.cell(i));
            int from = model.type(channels.from(channel));
            for (int link = links.start(channel); link < links.start(channel + 1); link++) {
                int to = model.type(links.to(link));
                if (from != to) {
                    found.add(new Transition(
                            channel,
                            i,
                            links.share(link),
                            channels.flow(channel).infection(),
                            type,
                            from,
                            to,
                            places.entry(from, type),
                            places.entry(to, type),
                            perHead.term(i).readsTime(),
                            perHead.term(i).readsState()));
                }
            }
        }
        all = found.toArray(Transition[]::new);
        sparsity = places.build();
    }

    /** All the transitions, in an array that the caller must not change. */
    public Transition[] all() {
        return all;
    }

    /** Where F and V may be nonzero. */
    public Sparsity sparsity() {
        return sparsity;
    }
}
