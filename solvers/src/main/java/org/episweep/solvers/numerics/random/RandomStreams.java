package org.episweep.solvers.numerics.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Random numbers that are a pure function of a seed and an index. Changing them changes every stochastic result. */
public final class RandomStreams {
    /** The increment of SplitMix64 (Steele, Lea and Flood 2014): 2^64 divided by the golden ratio. */
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    private RandomStreams() {}

    /** Derives the seed of the item with this index, which is unrelated to that of any other seed or index. */
    public static long derive(long seed, long index) {
        return mix(mix(seed + GOLDEN_RATIO) + GOLDEN_RATIO * (index + 1));
    }

    /** The xoshiro256++ generator (Blackman and Vigna 2021) of one replicate under a point's seed. */
    public static UniformRandomProvider stream(long seed, long replicate) {
        long key = derive(seed, replicate);
        return new XoShiRo256PlusPlus(derive(key, 0), derive(key, 1), derive(key, 2), derive(key, 3));
    }

    /** Turns the top 52 of 64 random bits into a uniform value strictly between 0 and 1. */
    public static double openUnit(long bits) {
        return ((bits >>> 12) + 0.5) * 0x1p-52;
    }

    /**
     * The finaliser of SplitMix64 (Stafford's variant 13): a bijection in which every input bit affects every output
     * bit.
     */
    private static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
