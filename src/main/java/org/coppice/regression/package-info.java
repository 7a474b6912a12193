/**
 * Logistic regression with an offset on blocks of rows: the loss, the penalties and the solvers. It
 * knows nothing of trees' neighbours, and sees rows only through sums. It may use {@code base}.
 */
@NullMarked
package org.coppice.regression;

import org.jspecify.annotations.NullMarked;
