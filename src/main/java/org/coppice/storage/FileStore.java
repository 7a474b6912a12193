package org.coppice.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** The operations of a file system that {@link Storage} is built on. */
interface FileStore {
  /** The full URI, as Hadoop writes it. */
  String qualify(String path) throws IOException;

  /** What is at the path, in one call. */
  Optional<FileEntry> find(String path) throws IOException;

  /** What a folder holds, in any order: nothing if it is absent. */
  List<FileEntry> list(String folder) throws IOException;

  /** The bytes of a file, or of all files under a folder. */
  long size(String path) throws IOException;

  InputStream open(String path, long offset) throws IOException;

  /** Creates or replaces a file, with the folders above it. */
  OutputStream create(String path) throws IOException;

  /** Removes a file, or a folder and all in it, if it is there. */
  void delete(String path) throws IOException;

  /** Removes a folder, unless it holds anything. */
  void deleteIfEmpty(String folder) throws IOException;

  /** Creates a folder and those above it, unless it is there. */
  void makeFolder(String folder) throws IOException;

  /** Moves a file to a path that is free, in a folder that exists. */
  void move(String from, String to) throws IOException;

  /** The same, over any file that is there; at once if the file system can. */
  void replace(String from, String to) throws IOException;
}
