package org.coppice.storage;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/**
 * A serialisable {@link Storage}, for tasks that read or write files. It carries the driver's
 * Hadoop configuration, and touches Hadoop only if it is really sent.
 */
public final class PortableStorage implements Serializable {
  private static final long serialVersionUID = 1L;

  private transient Storage storage;

  public PortableStorage(Storage storage) {
    this.storage = storage.forgetful();
  }

  public Storage get() {
    return storage;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    storage.configurationForTasks().write(out);
  }

  private void readObject(ObjectInputStream in) throws IOException {
    Configuration configuration = new Configuration(false);
    configuration.readFields(in);
    storage = new Storage(configuration).forgetful();
  }
}
