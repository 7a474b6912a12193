/**
 * The rules that choose a step of the penalty path: information criteria and spatial
 * cross-validation. It is plain Java, with no Spark, files or settings. {@code LayersTest} lists
 * what it may import.
 */
@NullMarked
package org.coppice.inference.selection;

import org.jspecify.annotations.NullMarked;
