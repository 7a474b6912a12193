/**
 * The Gibbs model as stages of a Spark ML pipeline. This package is public API. {@code LayersTest}
 * lists what it may import.
 */
@NullMarked
package org.coppice.ml;

import org.jspecify.annotations.NullMarked;
