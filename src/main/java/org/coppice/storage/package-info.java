/**
 * Files on any Hadoop file system: archives, checksums and limits on size. {@code LayersTest} lists
 * what it may import.
 */
@NullMarked
package org.coppice.storage;

import org.jspecify.annotations.NullMarked;
