package org.coppice.run;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.storage.PackedBytes;
import org.coppice.table.PackedTable;

/** A {@link GroupResult} with its tables and files made and compressed, to be sent or saved. */
public record PackedResult(
    List<PackedTable> tables,
    Map<String, PackedBytes> files,
    List<String> lines,
    List<String> warnings,
    Map<String, Long> counts,
    Map<String, Double> seconds,
    Map<String, Object> chosen,
    List<Double> distances)
    implements Serializable {
  public static PackedResult of(GroupResult found) {
    Map<String, PackedBytes> files = new LinkedHashMap<>();
    found.files().forEach((path, content) -> files.put(path, PackedBytes.of(content)));
    return new PackedResult(
        found.tables().values().stream().map(PackedTable::of).toList(),
        files,
        List.copyOf(found.lines()),
        List.copyOf(found.warnings()),
        found.counts(),
        found.seconds(),
        found.chosen(),
        List.copyOf(found.distances()));
  }

  /** The result again. Its tables and files stay compressed until they are read. */
  public GroupResult unpack() {
    GroupResult found = GroupResult.empty();
    tables.forEach(table -> found.tables().put(table.name(), table.table()));
    found.files().putAll(files);
    found.lines().addAll(lines);
    found.warnings().addAll(warnings);
    found.counts().putAll(counts);
    found.seconds().putAll(seconds);
    found.chosen().putAll(chosen);
    found.distances().addAll(distances);
    return found;
  }
}
