/** What episweep's data looks like: descriptors of parameters, columns and tables, and parsed documents. */
@NullMarked
package org.episweep.schemas;

import org.jspecify.annotations.NullMarked;
