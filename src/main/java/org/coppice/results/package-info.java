/**
 * The folder of a run: its record, reruns, checkpoints and model files. {@code LayersTest} lists
 * what it may import.
 */
@NullMarked
package org.coppice.results;

import org.jspecify.annotations.NullMarked;
