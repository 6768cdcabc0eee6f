package org.episweep.jobs.run;

import org.jspecify.annotations.Nullable;

/**
 * The options of the {@code run} command that decide what happens to the results folder.
 *
 * @param verify whether to read the existing parts first, and redo the damaged ones
 * @param chunkSize the number of ids in a chunk, or null to choose it from a trial
 * @param programVersion episweep's version, for the manifest and for messages
 */
public record RunOptions(
        boolean overwrite, boolean verify, @Nullable Long chunkSize, String programVersion) {}
