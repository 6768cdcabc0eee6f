package org.episweep.solvers.network.growth;

import java.util.List;
import java.util.function.Supplier;

/**
 * What a case does to one of its edges, averaged over cases. The outputs depend on the profile only through this.
 *
 * @param infectivity E[A], the mean number of contacts, which may be zero or infinite
 * @param transmissibility E[1 - exp(-A)], the chance of at least one contact
 * @param escape E[exp(-A)], which keeps its digits where the transmissibility rounds to 1
 * @param contacts the Laplace transform of the mean rate of contacts
 * @param firstContacts the Laplace transform of the mean rate of first contacts
 * @param rates computes both mean rates, at times that cover the profile
 */
public record EdgeTransmission(
        double infectivity,
        double transmissibility,
        double escape,
        LaplaceTransform contacts,
        LaplaceTransform firstContacts,
        Supplier<List<MeanRates>> rates) {}
