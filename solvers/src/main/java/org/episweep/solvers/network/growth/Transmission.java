package org.episweep.solvers.network.growth;

import java.util.List;
import java.util.function.Supplier;

/**
 * What an infective does to one edge, averaged over infectives. This is all that the shared core needs of a profile.
 *
 * @param infectivity E[A], the mean number of contacts, which may be zero or infinite
 * @param transmissibility E[1 - exp(-A)], the chance of at least one contact
 * @param escape E[exp(-A)], which keeps its digits where the transmissibility rounds to 1
 * @param contacts the transform of the mean rate of contacts
 * @param firstContacts the transform of the mean rate of first contacts
 * @param rates both mean rates, at times that cover the profile
 */
public record Transmission(
        double infectivity,
        double transmissibility,
        double escape,
        Transform contacts,
        Transform firstContacts,
        Supplier<List<MeanRates>> rates) {}
