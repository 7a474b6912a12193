/**
 * The design matrix of a Gibbs model: dummy points, exact tile buffers, and the rows of the
 * logistic regression. It is plain Java, with no Spark, files or settings. {@code LayersTest} lists
 * what it may import.
 */
@NullMarked
package org.coppice.gibbs.design;

import org.jspecify.annotations.NullMarked;
