package org.coppice.connect;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import org.coppice.run.Command;
import org.coppice.settings.Settings;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks for.
 *
 * @param config the path of a settings file, which the tasks read
 * @param settings more settings, each as HOCON. Later ones win
 * @param path the input, if it is a path that the tasks read
 * @param columns those of the input, if it is a DataFrame
 */
record Order(
    String command,
    @Nullable String config,
    List<String> settings,
    @Nullable String path,
    @Nullable List<String> columns) {
  static Order parse(String json) throws IOException {
    return new ObjectMapper().readValue(json, Order.class);
  }

  boolean isBatch() {
    return Command.BATCH.name().equalsIgnoreCase(command);
  }

  Settings allSettings(Storage storage) {
    Settings all = Settings.defaults();
    if (config != null) {
      all = all.withFile(config, storage.forgetful()::text);
    }
    for (String hocon : settings) {
      all = all.withText(hocon);
    }
    return all;
  }
}
