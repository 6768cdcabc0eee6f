package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.List;
import org.episweep.solvers.numerics.linear.Sparsity;

/** Each way in which one type of infected drives a flow while infection is rare, and its place in F and V. */
public final class Transitions {
    /**
     * A link of a channel, as it is driven by one type.
     *
     * @param rate the index of its channel's rate per head, of which it takes {@code share}
     * @param from the type that it takes away, or -1
     * @param to the type that it adds, or -1
     * @param loss the entry of F - V that it lowers, or -1
     * @param gain the entry that it raises, or -1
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

    /** The caller must not change them. */
    public Transition[] all() {
        return all;
    }

    /** Where F and V may be nonzero. */
    public Sparsity sparsity() {
        return sparsity;
    }
}
