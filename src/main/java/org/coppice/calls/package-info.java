/**
 * Interaction calls: a p-value and a q-value for each pair of species, from score tests on the
 * residuals of each species' own model. docs/calls.md gives the method. It may use {@code power},
 * {@code summary} and the layers below.
 */
@NullMarked
package org.coppice.calls;

import org.jspecify.annotations.NullMarked;
