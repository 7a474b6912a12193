/**
 * The command line: it parses, calls a job and prints. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.cli;

import org.jspecify.annotations.NullMarked;
