/**
 * What every command shares: the request, the job, and the run that collects its results. {@code
 * LayersTest} lists what it may import.
 */
@NullMarked
package org.coppice.run;

import org.jspecify.annotations.NullMarked;
