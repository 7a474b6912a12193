/**
 * The life of a run, and the factory that gives each command its job. Each command has a package
 * below this one. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.command;

import org.jspecify.annotations.NullMarked;
