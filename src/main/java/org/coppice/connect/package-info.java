/**
 * The functions that the Python module registers in a Spark Connect session, which has no RDDs and
 * no driver of ours. They run the ordinary commands inside tasks. {@code coppice/connect.py} holds
 * the query that chains them.
 */
@NullMarked
package org.coppice.connect;

import org.jspecify.annotations.NullMarked;
