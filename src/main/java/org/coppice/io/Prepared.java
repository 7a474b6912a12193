package org.coppice.io;

import java.util.Map;
import java.util.function.Supplier;
import org.coppice.space.Forest;

/**
 * A census, read and cleaned.
 *
 * @param forests one for each value of the {@code by} column, in order; or one under the empty key
 * @param tables what was kept and left out, for the results, by name
 * @param cleaned the trees and windows themselves, as tables by name
 * @param rows how many were read: the trees of all forests and the rejected rows together
 * @param rejected the number of rows for each reason
 */
public record Prepared(
    Map<String, Forest> forests,
    Map<String, Table> tables,
    Supplier<Map<String, Table>> cleaned,
    long rows,
    Map<String, Long> rejected) {}
