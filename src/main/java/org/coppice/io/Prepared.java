package org.coppice.io;

import java.util.Map;
import org.coppice.space.Forest;

/**
 * A census, read and cleaned.
 *
 * @param forests one for each value of the {@code by} column, in order; or one under the empty key
 * @param tables what was kept and left out, for the results, by name
 */
public record Prepared(Map<String, Forest> forests, Map<String, Table> tables) {}
