/** The study command: its rules and tables. {@code LayersTest} lists what it may import. */
@NullMarked
package org.coppice.command.study;

import org.jspecify.annotations.NullMarked;
