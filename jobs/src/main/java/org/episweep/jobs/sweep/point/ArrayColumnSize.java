package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the bytes that Parquet needs for a cell of a list or matrix column, from the cells that a trial has seen.
 *
 * <p>Parquet keeps a dictionary of a column's distinct numbers and stores an index for each number, until the dictionary
 * is full. It then stores the numbers themselves. Snappy shrinks a repeated cell further, if the cell is short.
 */
final class ArrayColumnSize {
    /** The numbers that fit in Parquet's dictionary of 1 MB. */
    private static final int DICTIONARY_NUMBERS = (1 << 20) / Double.BYTES;

    /** Snappy looks for repeats only within a block of this many bytes. */
    private static final double SNAPPY_BLOCK_BYTES = 1 << 16;

    /** Snappy needs 3 bytes to repeat 64. */
    private static final double SNAPPY_BEST_RATIO = 3.0 / 64;

    /** In files that Parquet wrote, about this many copies of a repeated cell were stored in full in each block. */
    private static final double FULL_COPIES_IN_BLOCK = 2;

    /** Looking at numbers takes time that the trial would count as solving, so it stops after this many. */
    private static final long NUMBERS_INSPECTED = 1_000_000;

    private final Set<Double> dictionary = new HashSet<>();
    private final Set<Integer> cellHashes = new HashSet<>();
    private long cells;
    private long numbers;
    private long inspectedNumbers;
    private long firstCellNumbers;
    private double firstCellBytes;
    private double laterCellBytes;

    /** Counts a cell, which is a double[] or a double[][]. Null and the name of a file take next to no room. */
    void add(@Nullable Object cell) {
        double[][] rows = cell instanceof double[] list
                ? new double[][] {list}
                : cell instanceof double[][] matrix ? matrix : new double[0][];
        long count = 0;
        for (double[] row : rows) {
            count += row.length;
        }
        cells++;
        numbers += count;
        if (count == 0 || (inspectedNumbers >= NUMBERS_INSPECTED && inspectedNumbers > firstCellNumbers)) {
            return;
        }
        double bytes = cellHashes.add(Arrays.deepHashCode(rows)) ? newCellBytes(rows, count) : repeatedCellBytes(count);
        if (inspectedNumbers == 0) {
            firstCellNumbers = count;
            firstCellBytes = bytes;
        } else {
            laterCellBytes += bytes;
        }
        inspectedNumbers += count;
    }

    /** Returns the mean count of numbers in a cell. */
    double numbersPerCell() {
        return (double) numbers / (double) Math.max(1, cells);
    }

    /** Returns the mean bytes of a cell. The first cell is always new, and would mislead a short trial, so it counts only if it is alone. */
    double bytesPerCell() {
        long laterNumbers = inspectedNumbers - firstCellNumbers;
        return numbersPerCell()
                * (laterNumbers > 0
                        ? laterCellBytes / (double) laterNumbers
                        : firstCellBytes / (double) Math.max(1, firstCellNumbers));
    }

    private double newCellBytes(double[][] rows, long count) {
        int known = dictionary.size();
        for (double[] row : rows) {
            for (int i = 0; i < row.length && !isDictionaryFull(); i++) {
                dictionary.add(row[i]);
            }
        }
        return Math.min(
                (double) count * Double.BYTES,
                (double) count * bytesPerNumber() + (double) (dictionary.size() - known) * Double.BYTES);
    }

    /** The first copies of the cell in each of Snappy's blocks are stored in full, and the others are references to it. */
    private double repeatedCellBytes(long count) {
        double encoded = (double) count * bytesPerNumber();
        return encoded * Math.min(1, SNAPPY_BEST_RATIO + FULL_COPIES_IN_BLOCK * encoded / SNAPPY_BLOCK_BYTES);
    }

    private double bytesPerNumber() {
        int indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(dictionary.size() - 1);
        return isDictionaryFull() ? Double.BYTES : (double) indexBits / Byte.SIZE;
    }

    private boolean isDictionaryFull() {
        return dictionary.size() >= DICTIONARY_NUMBERS;
    }
}
