/**
 * The windows and covariates of the plots, as the settings give them. {@code LayersTest} lists what
 * it may import.
 */
@NullMarked
package org.coppice.site;

import org.jspecify.annotations.NullMarked;
