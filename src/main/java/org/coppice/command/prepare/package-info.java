/**
 * The prepare command, which writes the census as the other commands read it. {@code LayersTest}
 * lists what it may import.
 */
@NullMarked
package org.coppice.command.prepare;

import org.jspecify.annotations.NullMarked;
