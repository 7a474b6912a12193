/**
 * Studies with a known truth: forests are simulated, analysed whole inside replicates, and scored.
 * It may use {@code simulation}, the analyses of its own layer, and what is below.
 */
@NullMarked
package org.coppice.study;

import org.jspecify.annotations.NullMarked;
