/**
 * A whole Gibbs analysis: the path, the choice of its step, and how sure the fit is. It is plain
 * Java, with no Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.inference;

import org.jspecify.annotations.NullMarked;
