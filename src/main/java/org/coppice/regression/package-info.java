/**
 * Logistic regression with an offset on blocks of rows: the loss and the unpenalised fit. It knows
 * nothing of trees' neighbours, and sees rows only through sums. It is plain Java, with no Spark,
 * files or settings. {@code LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.regression;

import org.jspecify.annotations.NullMarked;
