/**
 * Settings as users write them, checked against {@code reference.conf}. It may use {@code base}.
 */
@NullMarked
package org.coppice.settings;

import org.jspecify.annotations.NullMarked;
