package org.episweep.solvers.inference.search;

import java.io.Serializable;

/** Values of the unknowns, in their own units, and the loss there. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Candidate(double[] values, double loss) implements Serializable {}
