/**
 * The test command: Monte Carlo and analytic tests of all pairs. {@code LayersTest} lists what it
 * may import.
 */
@NullMarked
package org.coppice.command.test;

import org.jspecify.annotations.NullMarked;
