/**
 * The search for the radii, shapes and saturation that fit best. It is plain Java, with no Spark,
 * files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.inference.search;

import org.jspecify.annotations.NullMarked;
