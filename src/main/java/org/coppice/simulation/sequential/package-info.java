/**
 * MultiSPA's sequential assembly of a community. It is plain Java, with no Spark, files or
 * settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.simulation.sequential;

import org.jspecify.annotations.NullMarked;
