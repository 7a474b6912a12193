package org.coppice.storage;

/** The status of a file or folder. {@code modified} is in milliseconds since 1970. */
public record FileEntry(String uri, String name, boolean folder, long bytes, long modified) {}
