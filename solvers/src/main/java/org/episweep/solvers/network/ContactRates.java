package org.episweep.solvers.network;

import java.util.List;
import org.episweep.solvers.network.growth.EdgeTransmission;

/**
 * The mean rates along one edge at one time. Both are infinite at the instant of a Reed-Frost profile.
 *
 * @param time the time since infection
 * @param contactRate the rate of all infectious contacts, E[Λ(t)]
 * @param firstContactRate the rate of first contacts, which are the ones that infect, E[Λ₁(t)]
 */
public record ContactRates(double time, double contactRate, double firstContactRate) {
    /** Returns the rows of the {@code profile} table for an edge. */
    static List<ContactRates> of(EdgeTransmission edge) {
        return edge.rates().get().stream()
                .map(rates -> new ContactRates(rates.time(), rates.allContacts(), rates.firstContacts()))
                .toList();
    }
}
