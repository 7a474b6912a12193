/**
 * The batch command: many runs in one Spark application. {@code LayersTest} lists what it may
 * import.
 */
@NullMarked
package org.coppice.command.batch;

import org.jspecify.annotations.NullMarked;
