/**
 * The fit command: its settings, tables, summary and saved model. {@code LayersTest} lists what it
 * may import.
 */
@NullMarked
package org.coppice.command.fit;

import org.jspecify.annotations.NullMarked;
