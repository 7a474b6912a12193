/**
 * Global envelopes, null models, and tests of every pair of species. It is plain Java, with no
 * Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.summary.envelope;

import org.jspecify.annotations.NullMarked;
