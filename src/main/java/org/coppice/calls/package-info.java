/**
 * Interaction calls: a p-value and a q-value for each pair of species, from score tests on the
 * residuals of each species' own model. docs/calls.md gives the method. It is plain Java, with no
 * Spark, files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.calls;

import org.jspecify.annotations.NullMarked;
