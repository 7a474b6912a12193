package org.coppice.storage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** A file's content, compressed in memory, to be sent from a task or saved. */
public final class PackedBytes implements Storage.Content, Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] deflated;

  private PackedBytes(byte[] deflated) {
    this.deflated = deflated;
  }

  public static PackedBytes of(Storage.Content content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater quick = new Deflater(Deflater.BEST_SPEED);
    try (OutputStream out = new DeflaterOutputStream(bytes, quick, 1 << 13)) {
      content.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      quick.end();
    }
    return new PackedBytes(bytes.toByteArray());
  }

  public InputStream open() {
    return new InflaterInputStream(new ByteArrayInputStream(deflated));
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    try (InputStream in = open()) {
      in.transferTo(out);
    }
  }
}
