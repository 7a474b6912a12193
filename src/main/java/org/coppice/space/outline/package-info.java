/**
 * The outline of a plot, estimated from its points. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.space.outline;

import org.jspecify.annotations.NullMarked;
