package org.coppice.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/** The operations of a file system that {@link Storage} is built on. */
interface FileStore {
  /** A file or folder. {@code modified} is in milliseconds since 1970. */
  record Entry(String uri, String name, boolean folder, long bytes, long modified) {}

  /** The full URI, as Hadoop writes it. */
  String qualify(String path) throws IOException;

  boolean exists(String path) throws IOException;

  Entry entry(String path) throws IOException;

  /** What a folder holds, in any order. */
  List<Entry> list(String folder) throws IOException;

  /** The bytes of a file, or of all files under a folder. */
  long size(String path) throws IOException;

  InputStream open(String path, long offset) throws IOException;

  /** Creates or replaces a file, with the folders above it. */
  OutputStream create(String path) throws IOException;

  /** Removes a file, or a folder and all in it, if it is there. */
  void delete(String path) throws IOException;

  /** Moves a file to a path that is free, and creates the folders above that. */
  void move(String from, String to) throws IOException;
}
