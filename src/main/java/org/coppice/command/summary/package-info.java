/**
 * The summary command: K, L, the pair correlation and G. {@code LayersTest} lists what it may
 * import.
 */
@NullMarked
package org.coppice.command.summary;

import org.jspecify.annotations.NullMarked;
