package org.episweep.solvers.household;

import static org.episweep.solvers.household.HouseholdParameters.LARGEST_SIZE;

import java.util.Arrays;
import java.util.Objects;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.household.chain.SizeDistribution;

/** How people are spread over households of 1 to 40, how size dilutes contact at home, and who is vaccinated. Immutable. */
public final class HouseholdSizes {
    private final double[] shares;
    private final double exponent;

    private final Vaccination vaccination;

    private HouseholdSizes(double[] shares, double exponent, Vaccination vaccination) {
        this.vaccination = vaccination;
        this.shares = shares;
        this.exponent = exponent;
    }

    /** Every household has this size. */
    public static HouseholdSizes all(int size) {
        InvalidPointException.check(HouseholdParameters.HOUSEHOLD_SIZE, size);
        double[] shares = new double[size];
        shares[size - 1] = 1;
        return new HouseholdSizes(shares, 0, Vaccination.NONE);
    }

    /** From counts or shares of households of size 1, 2, ..., as a census lists them. */
    public static HouseholdSizes ofHouseholds(double... bySize) {
        double[] people = relativeToLargest(HouseholdParameters.HOUSEHOLDS_BY_SIZE, bySize);
        for (int size = 1; size <= people.length; size++) {
            people[size - 1] *= size;
        }
        return normalised(people);
    }

    /** From counts or shares of the people who live in households of size 1, 2, ...: Neal's q. */
    public static HouseholdSizes ofPeople(double... bySize) {
        return normalised(relativeToLargest(HouseholdParameters.PEOPLE_BY_SIZE, bySize));
    }

    /** Returns a copy in which each household's rate is divided by (size − 1)<sup>exponent</sup>. The default is 0. */
    public HouseholdSizes withExponent(double sizeExponent) {
        InvalidPointException.check(HouseholdParameters.SIZE_EXPONENT, sizeExponent);
        return new HouseholdSizes(shares, sizeExponent, vaccination);
    }

    /** Returns a copy in which some people are vaccinated. A model's first case is then a random unprotected person. */
    public HouseholdSizes withVaccination(Vaccination doses) {
        return new HouseholdSizes(shares, exponent, doses);
    }

    Vaccination vaccination() {
        return vaccination;
    }

    /** The largest size in which anybody lives. */
    public int largest() {
        return shares.length;
    }

    /** The share of people who live in a household of this size. */
    public double shareOfPeople(int size) {
        return size >= 1 && size <= shares.length ? shares[size - 1] : 0;
    }

    /** Returns households that all have this size, with the same exponent and with nobody vaccinated. */
    HouseholdSizes withSingleSize(int size) {
        return all(size).withExponent(exponent);
    }

    /** Returns these sizes, without their vaccination, in the form that the internal packages take. */
    SizeDistribution unvaccinated() {
        return new SizeDistribution(shares, exponent);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof HouseholdSizes sizes
                && Arrays.equals(shares, sizes.shares)
                && Double.compare(exponent, sizes.exponent) == 0
                && vaccination.equals(sizes.vaccination);
    }

    @Override
    public int hashCode() {
        return Objects.hash(Arrays.hashCode(shares), exponent, vaccination);
    }

    @Override
    public String toString() {
        return "HouseholdSizes[people=" + Arrays.toString(shares) + ", exponent=" + exponent
                + (vaccination.equals(Vaccination.NONE) ? "" : ", " + vaccination) + "]";
    }

    /**
     * Drops the empty sizes at the end, and divides the rest by the largest count, so that their sum cannot overflow.
     */
    private static double[] relativeToLargest(Parameter parameter, double[] bySize) {
        InvalidPointException.check(parameter, bySize);
        int largest = 0;
        double most = 0;
        for (int size = 1; size <= bySize.length; size++) {
            if (bySize[size - 1] > 0) {
                largest = size;
                most = Math.max(most, bySize[size - 1]);
            }
        }
        if (largest == 0) {
            throw new InvalidPointException(parameter.name() + " is all zeros; some size must have a share above 0");
        }
        if (largest > LARGEST_SIZE) {
            throw new InvalidPointException(
                    parameter.name() + " goes up to size " + largest + "; the limit is " + LARGEST_SIZE);
        }
        double[] scaled = new double[largest];
        for (int i = 0; i < largest; i++) {
            scaled[i] = bySize[i] / most;
        }
        return scaled;
    }

    private static HouseholdSizes normalised(double[] people) {
        double total = 0;
        for (double each : people) {
            total += each;
        }
        for (int i = 0; i < people.length; i++) {
            people[i] /= total;
        }
        return new HouseholdSizes(people, 0, Vaccination.NONE);
    }
}
