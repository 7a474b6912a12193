/**
 * Tiles with buffers, and the forest that is reached through them. It is plain Java, with no Spark,
 * files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.space.tile;

import org.jspecify.annotations.NullMarked;
