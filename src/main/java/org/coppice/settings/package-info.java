/**
 * Settings as users write them, checked against {@code reference.conf}. {@code LayersTest} lists
 * what it may import.
 */
@NullMarked
package org.coppice.settings;

import org.jspecify.annotations.NullMarked;
