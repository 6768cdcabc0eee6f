package org.episweep.solvers.network;

import java.util.List;

/** What an infective does to one edge, averaged over infectives. This is all that the shared core needs of a profile. */
interface Transmission {

    /** E[A], the mean number of contacts, which may be zero or infinite. */
    double infectivity();

    /** E[1 - exp(-A)], the chance of at least one contact. */
    double transmissibility();

    /** E[exp(-A)], which keeps its digits where the transmissibility rounds to 1. */
    double escape();

    /** The transform of the mean rate of contacts. */
    Transform contacts();

    /** The transform of the mean rate of first contacts. */
    Transform firstContacts();

    /** The transform of the contacts, at the growth rate that has this coordinate in that of the first contacts. */
    default Transform.Tangent contactsAt(double firstContactCoordinate) {
        return contacts().at(firstContactCoordinate);
    }

    /** Both mean rates, at times that cover the profile. */
    List<ContactRates> rates();
}
