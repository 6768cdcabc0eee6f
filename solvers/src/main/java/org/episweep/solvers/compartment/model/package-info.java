/** A model's equations, compiled once in a JVM, and what they give at one point. */
@Internal
@NullMarked
package org.episweep.solvers.compartment.model;

import org.episweep.schemas.Internal;
import org.jspecify.annotations.NullMarked;
