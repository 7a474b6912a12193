/**
 * The cox command: its settings, tables, summary and saved model. {@code LayersTest} lists what it
 * may import.
 */
@NullMarked
package org.coppice.command.cox;

import org.jspecify.annotations.NullMarked;
