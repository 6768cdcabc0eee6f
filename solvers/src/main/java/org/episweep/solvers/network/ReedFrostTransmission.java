package org.episweep.solvers.network;

import java.util.List;
import java.util.stream.IntStream;

/** All contacts are made at one instant, so both transforms are exp(-r time). */
record ReedFrostTransmission(Dose dose, double time) implements Transmission, Transform {

    @Override
    public double infectivity() {
        return dose.mean();
    }

    @Override
    public double transmissibility() {
        return dose.transmissibility();
    }

    @Override
    public double escape() {
        return dose.escape();
    }

    @Override
    public Transform contacts() {
        return this;
    }

    @Override
    public Transform firstContacts() {
        return this;
    }

    @Override
    public Tangent at(double coordinate) {
        return new Tangent(-coordinate, -1);
    }

    @Override
    public double unit() {
        return 1 / time;
    }

    @Override
    public List<ContactRates> rates() {
        int instant = ContactRates.TIMES / 2;
        return IntStream.rangeClosed(1, ContactRates.TIMES)
                .mapToObj(step -> {
                    double rate = step == instant && dose.mean() > 0 ? Double.POSITIVE_INFINITY : 0;
                    return new ContactRates(time * ((double) step / instant), rate, rate);
                })
                .toList();
    }
}
