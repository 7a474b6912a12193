/**
 * Coefficients that survive a wrong model of each species' own clustering, and the variance from
 * spatial blocks that gives their intervals. It is plain Java, with no Spark, files or settings.
 * {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.inference.robust;

import org.jspecify.annotations.NullMarked;
