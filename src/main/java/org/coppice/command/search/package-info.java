/**
 * The search command: its grid of candidate models, and the best one as a settings file. {@code
 * LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.command.search;

import org.jspecify.annotations.NullMarked;
