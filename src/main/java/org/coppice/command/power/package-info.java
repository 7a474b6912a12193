/** The power command and its tables. {@code LayersTest} lists what it may import. */
@NullMarked
package org.coppice.command.power;

import org.jspecify.annotations.NullMarked;
