package org.episweep.solvers.network;

import java.util.List;
import org.episweep.solvers.network.growth.Transmission;

/**
 * The mean rates along one edge at one time. Both are infinite at the instant of a Reed-Frost profile.
 *
 * @param time since infection
 * @param contactRate of all infectious contacts, E[Λ(t)]
 * @param firstContactRate of first contacts, which are the ones that infect, E[Λ₁(t)]
 */
public record ContactRates(double time, double contactRate, double firstContactRate) {
    static List<ContactRates> of(Transmission edge) {
        return edge.rates().get().stream()
                .map(rates -> new ContactRates(rates.time(), rates.all(), rates.first()))
                .toList();
    }
}
