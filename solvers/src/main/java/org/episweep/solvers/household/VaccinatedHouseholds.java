package org.episweep.solvers.household;

import java.util.function.Supplier;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.household.chain.FinalSizeChain;
import org.episweep.solvers.household.chain.OptimalAllocation;
import org.episweep.solvers.household.chain.SizeDistribution;

/** Households of several sizes, once the doses of a {@link Vaccination} have been shared out among them. */
final class VaccinatedHouseholds {
    private final HouseholdSizes sizes;
    private final Vaccination vaccination;

    /** By size and number vaccinated, the share of that size's households. It is empty unless the allocation is optimal. */
    private final double[][] optimal;

    /**
     * Shares out the doses.
     *
     * @param spread gives the mean spread from a household, and is called only for the optimal allocation
     */
    VaccinatedHouseholds(HouseholdSizes sizes, Supplier<OptimalAllocation.Spread> spread) {
        this.sizes = sizes;
        vaccination = sizes.vaccination();
        optimal = vaccination.allocation() == Vaccination.Allocation.OPTIMAL
                ? OptimalAllocation.of(
                        sizes.unvaccinated(), vaccination.coverage(), vaccination.efficacy(), spread.get())
                : new double[0][];
    }

    /** Shares out the doses for a model that has no R*, and so refuses the optimal allocation. */
    static SizeDistribution atRandom(HouseholdSizes sizes) {
        return new VaccinatedHouseholds(sizes, () -> {
                    throw new InvalidPointException(
                            "the optimal allocation minimises R*, which this model lacks; vaccinate people or households at random");
                })
                .toDistribution();
    }

    /** For each number from 0 to the size, the share of the households of this size in which so many are vaccinated. */
    double[] vaccinated(int size) {
        double coverage = vaccination.coverage();
        return switch (vaccination.allocation()) {
            case PEOPLE -> FinalSizeChain.binomial(size, coverage, 1 - coverage);
            case HOUSEHOLDS -> {
                double[] shares = new double[size + 1];
                shares[0] = 1 - coverage;
                shares[size] = coverage;
                yield shares;
            }
            case OPTIMAL -> optimal[size];
        };
    }

    /** For each number from 0 to the size, the share of the households of this size in which so many are unprotected. */
    double[] unprotected(int size) {
        double coverage = vaccination.coverage();
        double efficacy = vaccination.efficacy();
        if (vaccination.allocation() == Vaccination.Allocation.PEOPLE) {
            return FinalSizeChain.binomial(size, (1 - coverage) + coverage * (1 - efficacy), coverage * efficacy);
        }
        double[] vaccinated = vaccinated(size);
        double[] shares = new double[size + 1];
        for (int doses = 0; doses <= size; doses++) {
            if (vaccinated[doses] > 0) {
                double[] failures = FinalSizeChain.binomial(doses, 1 - efficacy, efficacy);
                for (int failed = 0; failed <= doses; failed++) {
                    shares[size - doses + failed] += vaccinated[doses] * failures[failed];
                }
            }
        }
        return shares;
    }

    /** The households that the unprotected form. */
    SizeDistribution toDistribution() {
        return vaccination.coverage() == 0
                ? sizes.unvaccinated()
                : sizes.unvaccinated().withUnprotected(this::unprotected);
    }

    /** Adds a row to the {@code allocation} table for each size and number vaccinated that some household has. */
    void write(DetailRows rows) {
        for (int size = 1; size <= sizes.largest(); size++) {
            double[] shares = sizes.shareOfPeople(size) > 0 ? vaccinated(size) : new double[0];
            for (int doses = 0; doses < shares.length; doses++) {
                if (shares[doses] > 0) {
                    rows.add(size).add(doses).add(shares[doses]);
                }
            }
        }
    }
}
