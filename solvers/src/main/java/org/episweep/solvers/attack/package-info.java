/** The attack rate of each group, from a contact matrix. Start from {@link org.episweep.solvers.attack.GroupEpidemic}. */
@NullMarked
package org.episweep.solvers.attack;

import org.jspecify.annotations.NullMarked;
