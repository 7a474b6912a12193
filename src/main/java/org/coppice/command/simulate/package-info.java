/**
 * The simulate command, and the settings that state a point process. {@code LayersTest} lists what
 * it may import.
 */
@NullMarked
package org.coppice.command.simulate;

import org.jspecify.annotations.NullMarked;
