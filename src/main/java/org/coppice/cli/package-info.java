/** The command line: it parses, calls a job and prints. */
@NullMarked
package org.coppice.cli;

import org.jspecify.annotations.NullMarked;
