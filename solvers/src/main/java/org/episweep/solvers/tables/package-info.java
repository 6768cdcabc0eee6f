/**
 * Turns the cells of a table file into a list, a matrix or a curve, and reads labels and dates as files spell them.
 *
 * <p>{@code LayoutFinder} works out where the values are from a model's groups, {@code InferredGroups} does so for a
 * solver without a model, and {@code TableLayout} reads them. Nothing here opens a file.
 */
@Internal
@NullMarked
package org.episweep.solvers.tables;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
