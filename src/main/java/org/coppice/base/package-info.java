/**
 * What every layer shares: errors, progress, random streams, and the contracts of sums and
 * replicates. Plain Java; it uses no other package.
 */
@NullMarked
package org.coppice.base;

import org.jspecify.annotations.NullMarked;
