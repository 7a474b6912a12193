package org.coppice.ml;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.types.StructType;
import org.coppice.base.BadInput;
import org.coppice.command.fit.IntensityColumn;

/** The columns that a stage's parameters name. */
final class Roles {
  private Roles() {}

  /** The column of each role that has one set. */
  static Map<String, String> of(GibbsParams stage) {
    Map<String, String> names = new TreeMap<>();
    for (Param<String> column :
        List.of(stage.xCol(), stage.yCol(), stage.speciesCol(), stage.markCol(), stage.plotCol())) {
      if (stage.isSet(column)) {
        names.put(column.name().replace("Col", ""), stage.getOrDefault(column));
      }
    }
    return names;
  }

  /** Checks that the named columns are there, and adds the output. */
  static StructType transformed(GibbsParams stage, StructType schema) {
    List<String> header = List.of(schema.fieldNames());
    of(stage)
        .forEach(
            (role, name) -> {
              if (!header.contains(name)) {
                throw new BadInput(
                    role
                        + "Col is "
                        + name
                        + ", and the columns are "
                        + String.join(", ", header)
                        + ". Name one of them.");
              }
            });
    return IntensityColumn.schema(schema, stage.getOrDefault(stage.outputCol()));
  }
}
