package org.coppice.cluster;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An envelope that is written by Java's serialisation, whichever serialiser the session has. Kryo
 * cannot write records, lambdas or immutable lists by itself.
 *
 * <p>When the jar was added late, a local master loads each of our classes twice: for the driver
 * and for the tasks. Both know {@link Function}, through which a task asks for a copy of its own.
 */
@DefaultSerializer(JavaSerializer.class)
final class Parcel<T> implements Function<ClassLoader, Object>, Serializable {
  private static final long serialVersionUID = 1L;

  static final ClassLoader LOADER = Parcel.class.getClassLoader();

  private final T content;
  private transient @Nullable Object copy;

  Parcel(T content) {
    this.content = content;
  }

  T content() {
    return content;
  }

  /** The content, in the classes of this loader. */
  @Override
  public Object apply(ClassLoader loader) {
    return loader == LOADER ? content : copy(loader);
  }

  private synchronized Object copy(ClassLoader loader) {
    if (copy == null) {
      copy = read(pack(content), loader);
    }
    return copy;
  }

  /** The value as bytes, which every serialiser and class loader knows. */
  static byte[] pack(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Undoes {@link #pack}, for bytes that this same run made. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The caller packed them.
  static <T> T unpack(byte[] bytes) {
    return (T) read(bytes, LOADER);
  }

  private static Object read(byte[] bytes, ClassLoader loader) {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
            return Class.forName(type.getName(), false, loader);
          }
        }) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
